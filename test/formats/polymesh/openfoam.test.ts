import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { FoamCase } from '#bench/openfoam/case';
import { environment } from '#bench/openfoam/installation';
import { readMeshFile } from '#src/formats/mesh-file';
import { writePolyMesh } from '#src/formats/polymesh/write';
import { SILENT, build, closeTo, expectPartnersToMeet } from '../../support/building.js';
import { ringSector } from '../../support/building.js';
import { cellVolumes, expectValidMesh } from '../../support/mesh-checks.js';
import { tetrahedralCube } from '../../support/meshes.js';
import { temporaryFolder, testNeeding } from '../../support/system.js';
import { sum } from '../../support/vectors.js';

const testWithOpenFoam = testNeeding('OpenFOAM', ['sh', '-c', 'command -v blockMesh']);

function newCase(controls = {}) {
  const folder = temporaryFolder();
  const files = new FoamCase(folder);
  files.write('system/controlDict', {
    deltaT: 1,
    writeInterval: 1,
    writePrecision: 15,
    ...controls,
  });
  const none = { gradSchemes: {}, divSchemes: {}, laplacianSchemes: {} };
  files.write('system/fvSchemes', none);
  files.write('system/fvSolution', {});
  const run = (program, ...options) =>
    execFileSync(program, options, {
      cwd: folder,
      env: environment,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  return { folder, files, run, polyMesh: join(folder, 'constant/polyMesh') };
}

function blockMesh(dictionary, controls) {
  const foam = newCase(controls);
  foam.files.write('system/blockMeshDict', dictionary);
  foam.run('blockMesh');
  return { ...foam, mesh: readMeshFile(foam.folder, SILENT) };
}

const patch = (name, type, faces) => `${name} { type ${type}; faces (${faces}); }`;
const cyclic = (name, other, face) => patch(name, `cyclic; neighbourPatch ${other}`, face);
const FLAT = patch('flat', 'empty', '(0 3 2 1) (4 5 6 7)');

testWithOpenFoam('ASCII, binary and gzipped output of blockMesh give one mesh', () => {
  const channel = {
    vertices: '((0 0 0) (2 0 0) (2 1 0) (0 1 0) (0 0 .5) (2 0 .5) (2 1 .5) (0 1 .5))',
    blocks: '(hex (0 1 2 3 4 5 6 7) fluid (8 4 1) simpleGrading (1 1 1))',
    boundary: [
      cyclic('west', 'east', '(0 4 7 3)'),
      cyclic('east', 'west', '(1 2 6 5)'),
      patch('floor', 'wall', '(0 1 5 4)'),
      patch('middle', 'symmetryPlane', '(3 7 6 2)'),
      FLAT,
    ],
  };
  const [ascii, binary, gzipped] = [{}, { writeFormat: 'binary' }, { writeCompression: 'on' }].map(
    (controls) => blockMesh(channel, controls),
  );
  const { mesh } = ascii;
  expectValidMesh(mesh);
  expectPartnersToMeet(mesh);
  expect(cellVolumes(mesh)).toEqual(closeTo(Array(32).fill(1 / 32)));
  expect(mesh).toMatchObject({ dimensions: 2, zones: [{ name: 'fluid', cells: { length: 32 } }] });
  expect(mesh.patches.map(({ kind }) => kind).join()).toBe(
    'periodic,periodic,boundary,symmetry,empty',
  );
  expect(mesh.patches[2].groups).toEqual(['wall']);
  expect(binary.mesh).toEqual(mesh);
  expect(existsSync(join(gzipped.polyMesh, 'points.gz'))).toBe(true);
  expect(gzipped.mesh).toEqual(mesh);
});

testWithOpenFoam('a wedge stands for a whole cylinder', () => {
  const { mesh } = blockMesh({
    vertices: '((0 0 0) (3 0 0) (3 1 -.04) (0 1 -.04) (3 1 .04) (0 1 .04))',
    blocks: '(hex (0 1 2 3 0 1 4 5) (3 4 1) simpleGrading (1 1 1))',
    boundary: [
      patch('back', 'wedge', '(0 3 2 1)'),
      patch('front', 'wedge', '(0 1 4 5)'),
      patch('axis', 'empty', '(0 1 1 0)'),
      patch('walls', 'wall', '(0 5 3 0) (1 2 4 1) (3 5 4 2)'),
    ],
  });
  expect(mesh.dimensions).toBe(2);
  expect(mesh.multiplicity * sum(cellVolumes(mesh))).toBeCloseTo(3 * Math.PI, 10);
});

testWithOpenFoam('cyclic patches a quarter turn apart are joined', () => {
  const { mesh } = blockMesh({
    vertices: '((1 0 0) (2 0 0) (0 2 0) (0 1 0) (1 0 1) (2 0 1) (0 2 1) (0 1 1))',
    blocks: '(hex (0 1 2 3 4 5 6 7) (3 4 2) simpleGrading (2 1 1))',
    boundary: [cyclic('from', 'to', '(0 1 5 4)'), cyclic('to', 'from', '(3 7 6 2)')],
    defaultPatch: { type: 'wall' },
  });
  expectPartnersToMeet(mesh);
  expect(mesh.patches[1].partner.transform.rotation).toEqual(closeTo([0, -1, 0, 1, 0, 0, 0, 0, 1]));
});

testWithOpenFoam("OpenFOAM's polyhedral dual of a cube fills the cube", () => {
  const { folder, polyMesh, run } = newCase();
  writePolyMesh(polyMesh, tetrahedralCube(2));
  run('polyDualMesh', '80', '-overwrite');
  const mesh = readMeshFile(folder, SILENT);
  expect(mesh.cellCount).toBe(27);
  expect(sum(cellVolumes(mesh))).toBeCloseTo(1, 10);
});

const layers = [{ name: 'core', radius: 0.5 }, { name: 'outer shell' }];
const pipe = { size: [2, 1], cells: [4, 3] };
const exports = {
  sphere: { sphere: { radius: 1, cells: 4, layers } },
  'periodic wedge': { box: pipe, axisymmetric: true, periodic: [['xmin', 'xmax']] },
  'periodic sector': { blocks: ringSector(1, [3, 4], [3, -1]), periodic: [['from', 'to']] },
};
for (const [name, settings] of Object.entries(exports)) {
  testWithOpenFoam(`checkMesh accepts our ${name}`, () => {
    const { polyMesh, run } = newCase();
    const mesh = build(settings);
    writePolyMesh(polyMesh, mesh);
    // The two OpenFOAMs would read it with opposite signs.
    expect(readFileSync(join(polyMesh, 'boundary'), 'utf8')).not.toContain('separationVector');
    const log = run('checkMesh');
    expect(log).toContain('Mesh OK');
    expect(log).toMatch(new RegExp(`cell zones: +${mesh.zones.length}`));
    expect(Number(/Total volume = (\S+)\. /.exec(log)[1])).toBeCloseTo(sum(cellVolumes(mesh)), 10);
  });
}
