import { expect, test } from 'vitest';
import { Reconstruction } from '#src/fv/phases/reconstruction';
import { PartialElimination } from '#src/fv/phases/partial-elimination';
import { GRADIENT_WIDTH } from '#src/fv/gradients/cell-gradients';
import { interpolationOn } from '#src/fv/interpolation';
import { allocate, inArena } from '#src/kernels/arena';
import { soloCommunicator } from '#src/parallel/solo';
import { dragTable } from '#src/physics/models/drag';
import { frictionTable } from '#src/physics/models/friction';
import { Grains } from '#src/physics/models/kinetic-theory';
import { prismCube } from '../../support/meshes.js';
import { subdomainOf } from '../../support/pieces.js';

const BEADS = { diameter: 275e-6, density: 1.225, viscosity: 1.485e-5, coefficient: NaN };

function dragAt(name, slip, voidage, setting = BEADS) {
  const out = { value: NaN, slope: NaN };
  dragTable[name].make(setting)(out, slip, voidage, 1 - voidage);
  return out;
}

test.each(Object.keys(dragTable))('the slope of the drag %s is its derivative', (name) => {
  const setting = { ...BEADS, coefficient: 0.44 };
  for (const voidage of [0.4, 0.79, 0.95]) {
    for (const slip of [0.01, 1, 100]) {
      const [below, at, above] = [1 - 1e-6, 1, 1 + 1e-6].map((factor) =>
        dragAt(name, factor * slip, voidage, setting),
      );
      expect(Math.abs((above.value - below.value) / 2e-6 - at.slope)).toBeLessThanOrEqual(
        1e-6 * at.value,
      );
    }
  }
});

test('huilinGidaspow joins the two laws of gidaspow without a jump', () => {
  const [ergun, wenYu] = ['ergun', 'wenYu'].map((name) => dragAt(name, 1, 0.8).value);
  expect(dragAt('huilinGidaspow', 1, 0.8).value / (0.5 * (ergun + wenYu))).toBeCloseTo(1, 12);
  for (const voidage of [0.4, 0.99])
    expect(
      dragAt('huilinGidaspow', 1, voidage).value / dragAt('gidaspow', 1, voidage).value,
    ).toBeCloseTo(1, 2);
});

// Liu and Wang's bed, 0.4 m deep with a voidage of 0.4, loses βU/ε² a metre.
test.each([
  ['ergun', 2014.5],
  ['gidaspow', 2014.5],
  ['syamlalOBrien', 1086.8],
  ['syamlalOBrienSuperficial', 3064],
])('%s gives a fixed bed a drop of %f Pa', (name, drop) => {
  const beta = 0.6 * 0.4 * dragAt(name, 0.03 / 0.4, 0.4).value;
  expect((0.4 * beta * 0.03) / 0.4 ** 2 / drop).toBeCloseTo(1, 3);
});

test.each(['schillerNaumann', 'wenYu', 'gidaspow'])(
  'a lone, slow sphere has Stokes drag by %s',
  (name) => {
    expect(dragAt(name, 0, 1).value).toBeCloseTo((18 * 1.485e-5) / 275e-6 ** 2, 6);
  },
);

test.each([
  ...Object.entries(frictionTable).map(([name, { make, usual }]) => [
    name,
    make(usual.onset, usual.coefficient, 0.65),
  ]),
  ['the kinetic theory', (out, fraction) => new Grains(0.9, 0.65).addPressure(out, fraction, 25)],
])('the modulus of %s is the slope of its pressure', (_, law) => {
  const at = (fraction, out = { value: 0, slope: 0 }) => (law(out, fraction), out);
  for (const fraction of [0.615, 0.64]) {
    const slope = (at(fraction + 1e-8).value - at(fraction - 1e-8).value) / 2e-8;
    expect(at(fraction).slope / slope).toBeCloseTo(1, 6);
  }
});

test('phases that are tied 1e20 times their inertia share an impulse exactly', () => {
  const one = (value) => allocate(Float64Array, 1).fill(value);
  const system = new PartialElimination(3, 1);
  [1, 2, 5].forEach((inertia, k) => system.diagonals[k].fill(inertia));
  system.factor(
    [
      [0, 2],
      [2, 1],
    ].map((members) => ({ members, drag: one(1e20) })),
    1,
  );
  const x = [4, 0, 0].map(one);
  system.solve(x);
  for (const [value] of x) expect(value).toBeCloseTo(0.5, 14);
});

test('on skewed triangles only the first-order reconstruction recovers a linear field', () => {
  const mesh = subdomainOf(soloCommunicator(), prismCube(2, { distortion: 0.5 }));
  const gradient = [
    [1, 2, 0],
    [-3, 0.5, 0],
    [0, 0, 0],
  ];
  const velocityAt = (points, k) =>
    gradient.map((row) => row.reduce((sum, slope, j) => sum + slope * points[3 * k + j], 1));
  const fluxes = allocate(Float64Array, mesh.inner.count + mesh.boundary.count);
  fluxes.set(
    [mesh.innerGeometry, mesh.boundary].flatMap(({ centres, areas }) =>
      Array.from({ length: areas.length / 3 }, (_, f) =>
        velocityAt(centres, f).reduce((sum, u, j) => sum + u * areas[3 * f + j], 0),
      ),
    ),
  );
  const errorWith = (slopes) => {
    const out = gradient.map(() => mesh.newCellArray());
    new Reconstruction(mesh).find(out, fluxes, slopes);
    return Math.max(
      ...[...mesh.volumes.keys()].flatMap((P) =>
        velocityAt(mesh.centres, P).map((u, j) => Math.abs(out[j][P] - u)),
      ),
    );
  };
  const slopes = gradient.map((row) =>
    inArena(
      Float64Array,
      mesh.newCellArray(GRADIENT_WIDTH).map((_, k) => row[k % GRADIENT_WIDTH] ?? 0),
    ),
  );
  expect(errorWith({ gradients: slopes, shares: interpolationOn(mesh).shares })).toBeLessThan(
    1e-13,
  );
  expect(errorWith(undefined)).toBeGreaterThan(0.01);
});
