import * as z from 'zod';
import { checkGradientLimiter, convection, gradientLimiter } from '../convection-settings.js';
import { given, vector } from '../flow/boundaries/schema.js';
import { poreKeys, scalarKeys } from '../flow/settings.js';
import { flowTime } from '../flow/time-schema.js';
import { initialTurbulence, mixtureTurbulenceKeys } from '../flow/turbulence/schema.js';
import { dragTable, type DragName } from '../models/drag.js';
import { frictionTable, type FrictionName } from '../models/friction.js';
import { schemes } from '../settings.js';
import { fraction, mixtureBoundary } from './boundary-schema.js';

const positive = z.number().positive();

const phase = z.strictObject({
  density: positive.describe('The density, in kg/m³.'),
  viscosity: z.number().min(0).optional().describe('The dynamic viscosity, in Pa s.'),
  diameter: positive.optional().describe('That of its particles, drops or bubbles, in m.'),
  bodyForce: vector.optional().describe('A force on unit volume of it, in N/m³.'),
  granular: z.boolean().default(false).describe('Whether it is made of grains, which pack.'),
  frozen: z.boolean().default(false).describe('Whether it is held still, as a fixed bed.'),
});

const correction = z.strictObject({
  table: z.string().min(1).describe('A CSV file of factors against the continuous fraction.'),
  column: z
    .string()
    .min(1)
    .optional()
    .describe('The heading of the factors, if there are several.'),
  over: z.enum(['voidage']).default('voidage').describe('What the first column holds.'),
});

const pair = z.strictObject({
  drag: z.enum(Object.keys(dragTable) as DragName[]).describe('The drag law.'),
  coefficient: positive
    .optional()
    .describe('The constant drag in kg/(m³ s), or the drag coefficient of newton.'),
  correction: z.union([positive, correction]).optional().describe('A factor on the drag.'),
  virtualMass: z.number().min(0).default(0).describe('The coefficient of virtual mass.'),
});

const granular = z.strictObject({
  packingLimit: positive.lt(1).describe('The fraction that grains never reach.'),
  ceiling: positive
    .optional()
    .describe('A fraction past which grains cannot slip into a cell, though no force stops them.'),
  temperature: z
    .enum(['transported', 'algebraic', 'none'])
    .default('transported')
    .describe('How the granular temperature is found; none turns the kinetic theory off.'),
  restitution: z.number().min(0).max(1).optional().describe('That of collisions between grains.'),
  friction: z
    .strictObject({
      law: z
        .enum(Object.keys(frictionTable) as FrictionName[])
        .default('johnsonJackson')
        .describe('The pressure of grains in lasting contact.'),
      onset: positive.lt(1).optional().describe('The fraction at which that sets in.'),
      coefficient: positive.optional().describe('The factor of the law, in Pa.'),
      angle: z.number().min(0).max(90).default(28.5).describe('Of internal friction, in degrees.'),
    })
    .prefault({})
    .describe('The stress of packed grains.'),
  maxViscosity: positive.default(100).describe('The cap on the viscosity of grains, in Pa s.'),
});

const initial = z.strictObject({
  fractions: z.record(z.string(), fraction).prefault({}).describe('The fractions, by phase.'),
  velocities: z
    .record(z.string(), vector)
    .prefault({})
    .describe('The velocities, in m/s, by phase.'),
  turbulence: initialTurbulence,
  granularTemperature: positive
    .default(1e-4)
    .describe('That at the start and at inlets, in m²/s².'),
});

const solver = z.strictObject({
  algorithm: z
    .enum(['auto', 'piso', 'pimple', 'coupled', 'newton'])
    .default('auto')
    .describe('How pressure, velocities and fractions are coupled.'),
  tolerance: positive
    .lt(1)
    .default(1e-3)
    .describe('The error that may remain in a step or in a steady state, as a share of the speed.'),
  maxIterations: z.int().min(1).default(50).describe('The most outer iterations in a step.'),
  correctors: z
    .int()
    .min(1)
    .max(20)
    .optional()
    .describe('The pressure corrections in an iteration of piso or pimple.'),
});

/** Those of a multiphase case. `checkMultiphase` holds the rules that span several. */
export const multiphaseKeys = z.strictObject({
  phases: z.record(z.string(), phase).describe('The phases, by name.'),
  pairs: z
    .record(z.string(), pair)
    .prefault({})
    .describe('The forces between phases, under keys such as "sand in air" or "oil and water".'),
  formulation: z
    .enum(['basic'])
    .optional()
    .describe('The set of equations. The basic one has no interfacial pressure between fluids.'),
  turbulence: mixtureTurbulenceKeys
    .optional()
    .describe('Makes the first phase turbulent, and the others with it.'),
  granular: granular.optional().describe('The closures of the granular phases.'),
  gravity: z
    .array(given)
    .min(1)
    .max(3)
    .optional()
    .describe('The acceleration of gravity, in m/s².'),
  scalars: z
    .record(
      z.string(),
      scalarKeys.extend({
        phase: z.string().optional().describe('The phase that carries it, if not all do.'),
      }),
    )
    .optional()
    .describe('Passive scalars, by name.'),
  zones: z
    .record(
      z.string(),
      z.strictObject({ porous: poreKeys.describe('Makes the zone a porous medium.') }),
    )
    .optional()
    .describe('Porous zones of the mesh, by name or wildcard.'),
  initial: initial
    .prefault({})
    .describe('The state at time 0, or the first guess of a steady case.'),
  boundaries: z
    .record(z.string(), mixtureBoundary)
    .prefault({})
    .describe('The condition on each patch of the mesh, by name or wildcard.'),
  time: flowTime.optional(),
  schemes: z
    .strictObject({
      ...schemes.unwrap().shape,
      convection: convection.default('vanLeer'),
      gradientLimiter: gradientLimiter
        .unwrap()
        .optional()
        .describe('What limits the gradient that the convection scheme uses.'),
      scalarConvection: convection.optional().describe('That of scalars.'),
      turbulenceConvection: convection.optional().describe('That of turbulence, if not upwind.'),
      fractionConvection: convection
        .default('vanLeer')
        .describe('Upwind, boundedFromm or a flux limiter.'),
      fractions: z
        .enum(['weller', 'renormalised', 'single'])
        .optional()
        .describe('How the flux of the mixture is shared among the phases.'),
      reconstruction: z
        .enum(['zeroOrder', 'firstOrder'])
        .default('zeroOrder')
        .describe('How the velocities in the cells follow from the faces.'),
    })
    .superRefine(
      (
        { convection: own, scalarConvection = 'boundedFromm', gradientLimiter: limiter = 'none' },
        context,
      ) =>
        checkGradientLimiter(
          { convection: own, scalarConvection, gradientLimiter: limiter },
          context,
        ),
    )
    .prefault({})
    .describe('The discretisation in space.'),
  solver: solver.prefault({}).describe('The outer iteration.'),
  averages: z
    .strictObject({
      from: z.number().min(0).optional().describe('The time at which averaging starts, in s.'),
      layers: z
        .int()
        .min(1)
        .max(10_000)
        .optional()
        .describe('The number of equal layers, from the bottom up, to average over.'),
    })
    .prefault({})
    .describe('Averages over time and over layers.'),
});

export type MixtureSettings = z.output<typeof multiphaseKeys> & {
  readonly output: { readonly every?: number };
};
export type PhaseSetting = z.output<typeof phase>;
export type PairSetting = z.output<typeof pair>;
export type GranularSetting = z.output<typeof granular>;
