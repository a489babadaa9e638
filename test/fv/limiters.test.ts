import { expect, test } from 'vitest';
import { buildMesh } from '#src/case/build-mesh';
import { loadCase } from '#src/case/load';
import { fixedValue } from '#src/fv/boundary-conditions';
import { numbersOf } from '#src/fv/convection/flux-limiting';
import { schemeFor } from '#src/fv/convection/schemes';
import { FaceFlux } from '#src/fv/fields/face-flux';
import { ScalarField } from '#src/fv/fields/scalar-field';
import * as fvm from '#src/fv/fvm';
import { gradientLimiterFor } from '#src/fv/gradients/limiters';
import { property } from '#src/fv/property';
import { allocate } from '#src/kernels/arena';
import { kernels } from '#src/kernels/kernels';
import { soloCommunicator } from '#src/parallel/solo';
import { example } from '../support/running.js';
import { LIMITERS } from '../support/transport.js';
import { subdomainOf } from '../support/pieces.js';

const RATIOS = Array.from({ length: 161 }, (_, k) => k / 16 - 2).concat(1e12, -1e12);

test.each(LIMITERS)('%s is second order, and lies in its region', (name) => {
  const [values, numbers] = [allocate(Float64Array, 1), numbersOf(schemeFor(name).limiter)];
  const limiter = (r) => {
    kernels.applyLimiter(values.fill(r), numbers, 1);
    return values[0];
  };
  expect(limiter(1)).toBe(1);
  for (const r of RATIOS) {
    // SMART meets the boundedness criterion, which is wider than Sweby's TVD region.
    const ceiling = Math.max(0, Math.min((name === 'smart' ? 4 : 2) * r, 2));
    expect(limiter(r)).toBeLessThanOrEqual(ceiling);
    expect(limiter(r)).toBeGreaterThanOrEqual(Math.max(0, Math.min(r, 1)));
  }
});

test('the smooth gradient limiters follow their formulas', () => {
  const [venkatakrishnan, michalak] = ['venkatakrishnan', 'michalak'].map(gradientLimiterFor);
  for (const y of [0, 0.3, 1, 1.5, 2]) {
    expect(venkatakrishnan.share(y, 1, 1, 0)).toBeCloseTo((y * y + 2 * y) / (y * y + y + 2), 14);
    expect(michalak.share(y, 1, 1, 0)).toBeLessThanOrEqual(Math.min(y, 1) + 1e-15);
  }
  expect(michalak.share(1.5, 1, 1, 0)).toBeCloseTo(1, 14);
  expect(michalak.share(0, 1, 1, 1)).toBe(1);
});

/** The value on the face between the third and fourth of five cells, for each component. */
function faceValues(scheme, ...components) {
  const { settings } = loadCase(example('oblique-step'), ['mesh.box={size: [5], cells: [5]}']);
  const whole = buildMesh(settings.mesh, '.', { notice() {}, expectCells() {} });
  const mesh = subdomainOf(soloCommunicator(), whole);
  const place = (cell) => Math.floor(mesh.centres[3 * cell]);
  const flux = new FaceFlux(mesh);
  mesh.inner.owner.forEach((P, f) => {
    const N = mesh.inner.neighbour[f];
    if (place(P) + place(N) === 5) flux.values[f] = place(N) - place(P);
  });
  const parts = components.map((values) => {
    const conditions = mesh.boundary.patches.map(() => fixedValue(property(0, [])));
    const field = new ScalarField('part', mesh, conditions);
    field.owned.set(field.owned.map((_, cell) => values[place(cell) - 1] ?? 0));
    const diffusion = fvm.laplacian(
      { diffusivity: [property(1, [])], key: [] },
      field,
      settings.schemes,
    );
    diffusion.update(0);
    return { field, diffusion };
  });
  return parts.map((part) => {
    const siblings = parts.filter((other) => other !== part);
    const out = mesh.newCellArray();
    fvm.div(flux, part.field, { scheme, diffusion: part.diffusion, siblings }).addTo(out, 1);
    return out.find((_, cell) => place(cell) === 2);
  });
}

// From the values 1, 2 and 6 far upwind, upwind and downwind, for which r = 1/4.
test.each([
  ['upwind', 'none', 2],
  ['central', 'none', 4],
  ['downwind', 'none', 6],
  ['blended', 'none', 3.5],
  ['secondOrderUpwind', 'none', 2.5],
  ['fromm', 'none', 3.25],
  ['quick', 'none', -1 / 8 + (3 / 4) * 2 + (3 / 8) * 6],
  ['smart', 'none', -1 / 8 + (3 / 4) * 2 + (3 / 8) * 6],
  ['minmod', 'none', 2.5],
  ['sweby', 'none', 2.75],
  ['vanLeer', 'none', 2.8],
  ['superBee', 'none', 3],
  [{ scheme: 'superBee', bounds: [0, 1.5] }, 'none', 2],
  ['fromm', 'barthJespersen', 3],
  ['fromm', 'multiDirectional', 3],
  ['fromm', 'face', 3],
  ['fromm', { limiter: 'cell', coefficient: 0.5 }, 3.25],
])('%j with the gradient limiter %j gives a face %d', (scheme, limiter, expected) => {
  expect(faceValues(schemeFor(scheme, limiter), [1, 2, 6])[0]).toBeCloseTo(expected, 7);
});

test("a vector's components share the limiter of its steepest change", () => {
  // r = (1 × 4 + 3 × 1) / (4² + 1²), and minmod's ψ is r.
  const [first, second] = faceValues(schemeFor('minmod'), [1, 2, 6], [0, 3, 4]);
  expect(first).toBeCloseTo(2 + (7 / 17) * 2, 12);
  expect(second).toBeCloseTo(3 + (7 / 17) * 0.5, 12);
});

// Liu and Hinrichsen (2014): the downwind share in a velocity's face value, at r = 5 and at r = 0.2.
test.each([
  ['limitedLinear', 0.5],
  ['superBee', 1],
])('%s has the published weights', (name, share) => {
  expect(faceValues(schemeFor(name), [-5, 0, 1], [0, 0, 0])[0]).toBeCloseTo(share, 12);
  expect(faceValues(schemeFor(name), [-0.2, 0, 1])[0]).toBeCloseTo(0.2, 12);
});
