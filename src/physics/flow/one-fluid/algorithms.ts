import { algorithmOf, type AlgorithmName } from '../defaults.js';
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

/** Collective. `restraint` is for the coupled solver. */
export function createAlgorithm(
  flow: OneFluid,
  scales: Scales,
  restraint: () => number,
  buoyancy?: BuoyantCoupling,
): FlowBalance {
  const { solver, time } = flow.settings;
  const name = algorithmOf(flow.settings);
  if (name === 'coupled') return new Coupled(flow, scales, restraint, buoyancy);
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
