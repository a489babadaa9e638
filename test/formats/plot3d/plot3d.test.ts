import { expect, test } from 'vitest';
import { readPlot3d } from '#src/formats/plot3d/plot3d';
import { expectValidMesh } from '../../support/mesh-checks.js';
import { expectToSurviveDamage, fileWith, measures, readWith } from '../../support/mesh-files.js';
import { lattice } from '../../support/vectors.js';

const read = (contents) => readWith(readPlot3d, fileWith(contents));

/** `sizes` has two or three entries, and `place` takes i, j and k. */
function block(sizes, place, blank = () => 1) {
  const indices = lattice(sizes[0], sizes[1], sizes[2] ?? 1);
  const points = indices.map((index) => place(...index));
  const coordinates = sizes.flatMap((_, axis) => points.map((point) => point[axis]));
  return { sizes, coordinates, blanks: indices.map((index) => blank(...index)) };
}

/** The file for some blocks. It is text unless `Real` names the type of its coordinates. */
function gridFile(blocks, { single, iblank, Real, bigEndian, framed } = {}) {
  const records = [
    ...(single ? [] : [{ integers: [blocks.length] }]),
    { integers: blocks.flatMap(({ sizes }) => sizes) },
    ...blocks.map(({ coordinates, blanks }) => ({
      reals: coordinates,
      integers: iblank ? blanks : [],
    })),
  ];
  if (!Real) {
    const lines = records.map(({ reals = [], integers }) => [...reals, ...integers].join(' '));
    return Buffer.from(lines.join('\n'));
  }
  const encode = (Type, values) => {
    const bytes = Buffer.from(Type.from(values).buffer);
    if (!bigEndian) return bytes;
    return Type === Float64Array ? bytes.swap64() : bytes.swap32();
  };
  const pieces = records.flatMap(({ reals = [], integers }) => {
    const body = Buffer.concat([encode(Real, reals), encode(Int32Array, integers)]);
    const wide = bigEndian ? [0, body.length] : [body.length, 0];
    const frame = encode(Int32Array, framed === 'wide' ? wide : framed ? [body.length] : []);
    return [frame, body, frame];
  });
  return Buffer.concat(pieces);
}

const BINARY_FORMS = lattice(2).map(([double, bigEndian, framed]) => ({
  Real: double ? Float64Array : Float32Array,
  bigEndian,
  framed,
}));

test.each(lattice(2))(
  'every encoding is recognised: 3D %i, single %i, iblank %i',
  (solid, single, iblank) => {
    const box = block(solid ? [4, 3, 2] : [4, 3], (i, j, k) => [i / 2, j, k]);
    const ends = solid ? { 'block1.kmin': 3, 'block1.kmax': 3 } : { empty: 6 };
    const sides = { 'block1.imin': 2, 'block1.imax': 2, 'block1.jmin': 1.5, 'block1.jmax': 1.5 };
    for (const form of [{}, ...BINARY_FORMS]) {
      const { mesh, expected } = read(gridFile([box], { single, iblank, ...form }));
      expect([mesh.dimensions, ...expected]).toEqual([solid ? 3 : 2, 6]);
      expect(measures(mesh)).toEqual({
        volume: 3,
        patches: { ...sides, ...ends },
        zones: { block1: 3 },
      });
    }
  },
);

// The second block is left-handed, meets half of the first one's side, and is a little off.
const step = (unit) => [
  block([3, 5, 2], (i, j, k) => [i * unit, j * unit, k * unit]),
  block([3, 2, 2], (i, j, k) => [(2 + j) * unit * (1 + 1e-11), i * unit, k * unit]),
];

test.each([1, 1e-7, 1e5])('blocks that partly match are joined, in units of %d', (unit) => {
  const { mesh } = read(gridFile(step(unit)));
  expectValidMesh(mesh);
  const { patches, zones } = measures(mesh);
  expect(patches['block1.imax'] / unit ** 2).toBeCloseTo(2, 8);
  expect(patches).not.toHaveProperty(['block2.jmin']);
  expect(zones.block2 / unit ** 3).toBeCloseTo(2, 8);
});

/** An octagon, or a ring between two. */
function polar(radii) {
  return block([9, radii.length, 1], (i, j) => {
    const angle = (i * Math.PI) / 4;
    return [radii[j] * Math.cos(angle), radii[j] * Math.sin(angle), 0];
  });
}

test.each([
  ['with a very thin first layer', [1, 1 + 1e-7, 2], ['block1.jmin', 'block1.jmax', 'empty']],
  ['that reaches its axis', [0, 1, 2], ['block1.jmax', 'empty']],
])('the cut of an O-grid %s is closed', (_, radii, patchNames) => {
  const { mesh } = read(gridFile([polar(radii)]));
  expectValidMesh(mesh);
  expect(mesh.patches.map(({ name }) => name)).toEqual(patchNames);
  expect(measures(mesh).volume).toBeCloseTo(2 * Math.SQRT2 * (4 - radii[0] ** 2), 6);
});

test.each([false, true])('record markers of 8 bytes are read; big-endian: %s', (bigEndian) => {
  const blocks = [block([5, 4, 3], (i, j, k) => [i, j, k])];
  const { mesh } = read(gridFile(blocks, { Real: Float64Array, framed: 'wide', bigEndian }));
  expect(mesh).toEqual(read(gridFile(blocks)).mesh);
});

test('a grid in the x-z plane is a 2D mesh', () => {
  const { mesh, notices } = read(gridFile([block([5, 1, 4], (i, _, k) => [i, 7, 2 * k])]));
  expect([mesh.dimensions, measures(mesh).volume]).toEqual([2, 24]);
  expect(measures(mesh).patches).toMatchObject({ 'block1.imin': 6, 'block1.kmax': 4 });
  expect(notices).toEqual([expect.stringMatching(/x-z plane, which is taken as x-y/)]);
});

test('cells at a blanked point are left out', () => {
  const holed = block(
    [5, 5],
    (i, j) => [i, j],
    (i, j) => (i === 2 && j === 2 ? 0 : 1),
  );
  const { mesh, notices } = read(gridFile([holed], { iblank: true }));
  expectValidMesh(mesh);
  expect(measures(mesh)).toMatchObject({ volume: 12, patches: { unnamed: 8 } });
  expect(notices).toEqual([expect.stringContaining('iblank leaves out 4 cells')]);
});

test("Fortran's commas, repeat counts and exponents are read", () => {
  const { mesh } = read(
    '1\r\n2, 2, 2\r\n0 1 0 1 0 1 0 1, 2*0 2*2 2*0 2*2, 4*0.0D+00, 4*0.3D+01\r\n',
  );
  expect(measures(mesh).volume).toBe(6);
});

test.each([
  [
    '1\n10000 10000 10000\n0 0 0',
    "mesh:1: the block sizes at the start do not account for the file's 7 numbers",
  ],
  ['1\n1000 1000 1000\n3000000000*0', 'mesh:3: no grid has such a repeat count'],
  ['1\n2 2\n0 1 0 1\n0 0 one 1', 'mesh:4: expected a number, but found "one"'],
  [gridFile([step(1)[0], polar([1, 2])]), 'block 1 is 3D, but block 2 is 2D'],
])('bad file %# is refused', (contents, message) => {
  expect(() => read(contents)).toThrow(message);
});

test.each([{}, { Real: Float32Array, framed: true, iblank: true }])(
  'damage is survived: %o',
  (form) => {
    expectToSurviveDamage(readPlot3d, gridFile(step(1), form));
  },
);
