import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMeshFile } from '#src/formats/mesh-file';
import { writePolyMesh } from '#src/formats/polymesh/write';
import { SILENT, build, closeTo, patchSizes } from '../../support/building.js';
import { cellVolumes, expectValidMesh, measureCells } from '../../support/mesh-checks.js';
import { mixedCube, polyhedralCube } from '../../support/meshes.js';
import { temporaryFolder } from '../../support/system.js';

const header = (type, rest = '') => `FoamFile { class ${type}; meta { a 1; } ${rest} }\n`;

/** One tetrahedron of volume 1, in as many odd notations as the format has. */
const TETRAHEDRON = {
  points: `/* a */${header('vectorField')}4((0 0 0)(1/*b*/0 0) // c\n(0 2e0 0)\r\n(0 0 +3.))`,
  faces: `${header('faceList')}(3(0 2 1) (0 1 3)\n3 (1 2 3) 3(0 3 2))`,
  owner: `${header('labelList', 'note "a; }";')}4{0}`,
  neighbour: `${header('labelList')}0()`,
  boundary:
    `${header('polyBoundaryMesh')}2(\nbase { type wall; inGroups List<word> 2(wall hot); ` +
    'nFaces 1; startFace 0; }\nrest { type symmetry; nFaces 3; startFace 1; })',
  cellZones: `${header('regIOobject')}1(all { type cellZone; cellLabels 2(0 0); })`,
};

function read(files, folder = temporaryFolder(), reading = SILENT) {
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return readMeshFile(folder, reading);
}

test('comments, uniform lists and lists with no length are read', () => {
  const mesh = read(TETRAHEDRON);
  expectValidMesh(mesh);
  expect(cellVolumes(mesh)).toEqual(closeTo([1]));
  expect(mesh.patches).toMatchObject([{ groups: ['wall', 'hot'] }, { kind: 'symmetry' }]);
  expect([...mesh.zones[0].cells]).toEqual([0]);
});

test('widths are found where the header gives none, as with openfoam.org', () => {
  const binary = (type, ...pieces) =>
    Buffer.concat([header(type, 'format binary;'), ...pieces].map((piece) => Buffer.from(piece)));
  for (const [Label, Scalar] of [
    [BigInt64Array, Float64Array],
    [Int32Array, Float32Array],
  ]) {
    const labels = (values) => [
      `${values.length}(`,
      Label.from(values, Label === Int32Array ? Number : BigInt).buffer,
      ')\n',
    ];
    const mesh = read({
      ...TETRAHEDRON,
      points: binary(
        'vectorField',
        '4(',
        Scalar.of(0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3).buffer,
        ')\n',
      ),
      faces: binary('faceCompactList', ...labels([0, 3, 6, 9, 12]), ...labels([...'021013123032'])),
      owner: binary('labelList', ...labels([0, 0, 0, 0])),
    });
    expect(mesh).toEqual(read(TETRAHEDRON));
  }
});

test('long lists in a patch, and any patch with no faces, are passed over', () => {
  const raw = Buffer.alloc(2500 * 24, ';}');
  for (const [form, list] of [
    ['', '(0 0 1)\n'.repeat(2500)],
    ['format binary;', raw],
  ]) {
    const [before, after] = TETRAHEDRON.boundary
      .replace('meta', `${form} meta`)
      .split('type wall;');
    const boundary = Buffer.concat(
      [
        before,
        'type mappedWall; offsets nonuniform List<vector> 2500(',
        list,
        ');',
        after.replace(/\)$/, ''),
        'ami { type cyclicAMI; nFaces 0; startFace 4; })',
      ].map((piece) => Buffer.from(piece)),
    );
    expect(read({ ...TETRAHEDRON, boundary })).toEqual(read(TETRAHEDRON));
  }
});

test("the header's widths and byte order are honoured", () => {
  const binary = (type, ...pieces) => {
    const form = 'format binary; arch "MSB;label=64;scalar=32";';
    return Buffer.concat([header(type, form), ...pieces].map((piece) => Buffer.from(piece)));
  };
  const labels = (values) => Buffer.from(BigInt64Array.from(values, BigInt).buffer).swap64();
  const corners = Buffer.from(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3).buffer).swap32();
  const faces = ['021', '013', '123', '032'].flatMap((face) => ['3(', labels(face), ')']);
  const mesh = read({
    ...TETRAHEDRON,
    points: binary('vectorField', '4(', corners, ')'),
    faces: binary('faceList', '4(', ...faces, ')'),
    neighbour: binary('labelList', '0'),
  });
  expect(mesh).toEqual(read(TETRAHEDRON));
});

test.each([
  ['faces', '1 2 3', '1 2 4', /faces:3: point 4 is outside the range from 0 to 3/],
  ['faces', '1 2 3', '3 2 1', /cell 0, near \(.*\), is not closed/],
  ['faces', '3 (1 2 3)', '2(1 2)', /faces:3: face 2 has 2 points/],
  ['faces', 'faceList', 'cellList', /class is "cellList"/],
  ['points', '4(', '4000000000(', /points:2: the file claims 4,000,000,000 points/],
  ['owner', '4{', '4000000000{', /owner:2: the file claims/],
  ['owner', '4{', '5{', /faces:2: this file has 4 faces, but "owner" has 5/],
  ['boundary', 'symmetry', 'processor', /boundary:4: patch "rest" has the type processor/],
  ['boundary', 'symmetry', 'cyclicAMI', /patch "rest" has the type cyclicAMI/],
  ['boundary', 'symmetry', 'cyclic; neighbourPatch base', /"base", which does not name it/],
  ['boundary', 'symmetry', 'empty', /cell 0 has 3 empty faces/],
  ['boundary', 'startFace 1', 'startFace 2', /"rest" starts at face 2, not 1/],
  ['boundary', 'nFaces 3', 'nFaces 2', /patches end at face 3, but the mesh has 4/],
  ['cellZones', '0 0', '0 1', /cellZones:2: cell 1 is outside/],
])('%s with "%s" made "%s" is refused', (name, from, to, message) => {
  expect(() => read({ ...TETRAHEDRON, [name]: TETRAHEDRON[name].replace(from, to) })).toThrow(
    message,
  );
});

test('the cells are counted before any point is read', () => {
  const expectCells = (count) => expect.fail(`${count} cells`);
  const files = { ...TETRAHEDRON, points: '' };
  expect(() => read(files, temporaryFolder(), { expectCells })).toThrow('1 cells');
});

test('a damaged file gives a mesh, or an InputError that says where', () => {
  const folder = temporaryFolder();
  const box = { size: [2, 1], cells: [2, 2] };
  const zones = { left: { where: 'x < 1' } };
  writePolyMesh(folder, build({ box, zones, axisymmetric: true, periodic: [['xmin', 'xmax']] }));
  const names = Object.keys(TETRAHEDRON);
  const binary = Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));

  const word = fc.constantFrom('', '(', ')', '{', '}', ';', '"', '/*', '-1', '7', '99999999999');
  const insert = fc.oneof(word, fc.uint8Array({ maxLength: 4 }));
  const cut = fc.constantFrom(0, 1, 4, Infinity);
  const property = fc.property(
    fc.constantFrom(TETRAHEDRON, binary),
    fc.constantFrom(...names),
    fc.noBias(fc.nat()),
    cut,
    insert,
    (files, name, place, length, added) => {
      const bytes = Buffer.from(files[name]);
      const at = place % bytes.length;
      const pieces = [bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + length)];
      let mesh;
      try {
        mesh = read({ ...files, [name]: Buffer.concat(pieces) }, folder);
      } catch (error) {
        expect(error.name, error.stack).toBe('InputError');
        expect(error.message.replace(folder, '')).toMatch(/^(\/\w+(:|, byte )\d+: |: cell \d+)/);
        return;
      }
      expect(cellVolumes(mesh).some(Number.isNaN)).toBe(false);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 600 });
});

test.each([
  ['mixed cells', () => mixedCube(2, { distortion: 0.4 })],
  ['polyhedra', () => polyhedralCube(2)],
  ['a slab', () => build({ box: { size: [1], cells: [3] } })],
])('a round trip keeps the order of %s', (_, make) => {
  const folder = temporaryFolder();
  const mesh = make();
  expect(writePolyMesh(folder, mesh)).toEqual([]);
  const copy = readMeshFile(folder, SILENT);
  expectValidMesh(copy);
  const figures = (cells) => cells.flatMap(({ volume, vertexMean }) => [volume, ...vertexMean]);
  expect(figures(measureCells(copy))).toEqual(closeTo(figures(measureCells(mesh))));
  expect([copy.dimensions, patchSizes(copy)]).toEqual([mesh.dimensions, patchSizes(mesh)]);
});

test('names that OpenFOAM cannot take are changed, and stay distinct', () => {
  const folder = temporaryFolder();
  const patches = { 'hot wall': { where: 'x < 0.1' }, hot_wall: { where: 1 } };
  const zones = { '1st': { where: 1 } };
  const notices = writePolyMesh(folder, build({ box: { size: [1], cells: [2] }, patches, zones }));
  expect(notices.join()).toMatch(/"hot wall", so it is hot_wall_2.*"1st", so it is _1st/);
  expect(patchSizes(readMeshFile(folder, SILENT))).toMatchObject({ hot_wall: 1, hot_wall_2: 1 });
});
