import { areaOf } from '../boundaries/openings.js';
import { isOpen, slips } from '../boundaries/patches.js';
import { algorithmOf, type AlgorithmName } from '../defaults.js';
import type { FlowTime } from '../time-schema.js';
import type { BuoyantCoupling } from './buoyant-coupling.js';
import { Coupled } from './coupled.js';
import type { FlowBalance } from './flow-balance.js';
import type { OneFluid } from './one-fluid.js';
import type { Scales } from './scales.js';
import { Segregated, type Variant } from './segregated.js';

/** The relaxation is that of a steady case. A time step needs none. */
const variants: Record<Exclude<AlgorithmName, 'coupled'>, Variant> = {
  simple: {
    isImplicit: true,
    isConsistent: false,
    correctors: 1,
    relaxation: { velocity: 0.7, pressure: 0.3 },
  },
  simplec: {
    isImplicit: true,
    isConsistent: true,
    correctors: 1,
    relaxation: { velocity: 0.9, pressure: 1 },
  },
  prime: {
    isImplicit: false,
    isConsistent: false,
    correctors: 1,
    relaxation: { velocity: 0.7, pressure: 1 },
  },
  piso: {
    isImplicit: true,
    isConsistent: false,
    correctors: 2,
    relaxation: { velocity: 0.7, pressure: 0.7 },
  },
  pimple: {
    isImplicit: true,
    isConsistent: false,
    correctors: 2,
    relaxation: { velocity: 0.7, pressure: 0.7 },
  },
};

/** Above this Courant number, the coupled solver is the faster. */
const LONG_COURANT = 20;

/**
 * Whether convection or the walls' friction outweighs inertia within a step. A projection leaves both out
 * of its pressure, and would take hundreds of iterations. Between plates H apart it slows the flow at
 * the rate 12 ν / H², which is 3 ν (A / V)² for the walls' area A. Collective.
 */
function hasLongSteps(
  flow: OneFluid,
  { step = 0, courant, maxStep = Infinity }: FlowTime,
): boolean {
  const { mesh, patches, fluid } = flow;
  const rate = flow.courantRate(true);
  const size = courant ? Math.min(maxStep, courant / rate) : step;
  const walls = mesh
    .sumOverPatches((f) => areaOf(mesh, f))
    .reduce((sum, area, k) => sum + (isOpen(patches[k]) || slips(patches[k]) ? 0 : area), 0);
  const friction = 3 * flow.typicalViscosity() * (walls / mesh.totalVolume()) ** 2;
  return Number.isFinite(size) && (friction * size > fluid.density || rate * size > LONG_COURANT);
}

/** Collective. `restraint` is for the coupled solver. */
export function createAlgorithm(
  flow: OneFluid,
  scales: Scales,
  restraint: () => number,
  buoyancy?: BuoyantCoupling,
): FlowBalance {
  const { solver, time } = flow.settings;
  const name = algorithmOf(flow.settings);
  const isOurChoice = !solver.algorithm && !solver.relaxation;
  if (name === 'coupled' || (isOurChoice && time && hasLongSteps(flow, time)))
    return new Coupled(flow, scales, restraint, buoyancy);
  const usual = variants[name];
  const needsNone = time && (usual.isConsistent || name === 'piso');
  const relaxation = {
    ...(needsNone ? { velocity: 1, pressure: 1 } : usual.relaxation),
    ...solver.relaxation,
  };
  return new Segregated(flow, scales, {
    ...usual,
    correctors: solver.correctors ?? usual.correctors,
    relaxation,
  });
}
