import { expect } from 'vitest';
import { buildMesh } from '#src/case/build-mesh';
import { mesh as meshSchema } from '#src/case/mesh-schema';
import { validate } from '#src/case/validate';
import { faceLoop, pointAt } from './mesh-checks.js';
import { add, dot, mean } from './vectors.js';

export const SILENT = { notice() {}, expectCells() {} };

/** The mesh that a case with these settings under `mesh` gets. */
export const build = (settings, directory = '.', reading = SILENT) =>
  buildMesh(validate(meshSchema, settings, ['mesh']), directory, reading);

/** The key and message with which the settings are refused. */
export function refusalOf(settings) {
  try {
    build(settings);
  } catch (error) {
    expect(error.name, error.stack).toBe('InputError');
    return `${error.key?.join('.')}: ${error.message}`;
  }
  return 'accepted';
}

export const patchSizes = ({ patches }) =>
  Object.fromEntries(patches.map(({ name, count }) => [name, count]));

export const closeTo = (numbers, digits = 10) => numbers.map((x) => expect.closeTo(x, digits));

/** Checks that each periodic patch's transform carries its partner onto it, face by face. */
export function expectPartnersToMeet(mesh, digits = 10) {
  const middle = (face) => mean(faceLoop(mesh, face).map((label) => pointAt(mesh, label)));
  const periodic = mesh.patches.filter(({ kind }) => kind === 'periodic');
  expect(periodic.length).toBeGreaterThan(1);
  for (const { start, count, partner } of periodic) {
    const other = periodic.find(({ name }) => name === partner.name);
    const { rotation, translation } = partner.transform;
    for (let index = 0; index < count; index++) {
      const turned = [0, 3, 6].map((row) => dot(rotation.slice(row), middle(other.start + index)));
      expect(add(turned, translation)).toEqual(closeTo(middle(start + index), digits));
    }
  }
}

/** Part of the ring between radii 1 and 2 about `centre`, with the radial sides `from` and `to`. */
export function ringSector(angle, cells, centre = [0, 0]) {
  const at = (radius, turn) => add(centre, [radius * Math.cos(turn), radius * Math.sin(turn)]);
  return {
    vertices: { a: at(1, 0), b: at(2, 0), c: at(2, angle), d: at(1, angle) },
    blocks: [{ corners: ['a', 'b', 'c', 'd'], cells }],
    edges: [
      { between: ['a', 'd'], through: at(1, angle / 3) },
      { between: ['c', 'b'], through: at(2, angle / 2) },
    ],
    patches: { from: [['a', 'b']], to: [['c', 'd']] },
  };
}
