import * as z from 'zod';
import { checkGradientLimiter, convection, gradientLimiter } from '../convection-settings.js';
import { given, vector } from '../flow/boundaries/schema.js';
import { poreKeys, scalarKeys } from '../flow/settings.js';
import { flowTime } from '../flow/time-schema.js';
import { initialTurbulence, mixtureTurbulenceKeys } from '../flow/turbulence/schema.js';
import { dragTable, type DragName } from '../models/drag.js';
import { frictionTable, type FrictionName } from '../models/friction.js';
import { heatTransferTable, type HeatTransferName } from '../models/heat-transfer.js';
import { stateKeys, checkState, STATE_NAMES } from '../models/state/schema.js';
import { schemes, quantity, from } from '../settings.js';
import { fraction, mixtureBoundary } from './boundary-schema.js';

export const FORMULATION_NAMES = ['basic', 'soo', 'rudingerChang', 'hancox', 'gidaspow'] as const;

const positive = z.number().positive();

const phase = z
  .strictObject({
    density: positive.optional().describe('The density, in kg/m³, if it is constant.'),
    ...stateKeys.shape,
    viscosity: z.number().min(0).optional().describe('The dynamic viscosity, in Pa s.'),
    diameter: positive.optional().describe('That of its particles, drops or bubbles, in m.'),
    bodyForce: vector.optional().describe('A force on unit volume of it, in N/m³.'),
    granular: z.boolean().default(false).describe('Whether it is made of grains, which pack.'),
    frozen: z.boolean().default(false).describe('Whether it is held still, as a fixed bed.'),
    specificHeat: positive
      .optional()
      .describe(
        'Its specific heat capacity at constant pressure, in J/(kg K). It turns the energy equations on.',
      ),
    conductivity: z.number().min(0).optional().describe('Its thermal conductivity, in W/(m K).'),
    heatSource: quantity()
      .optional()
      .describe('The heat released in it, in W for each m³ of the mixture.'),
  })
  .superRefine(checkState(['density', ...STATE_NAMES]));

const phaseChange = z.strictObject({
  rate: positive.describe('The rate λ at which a phase past saturation changes, in 1/s.'),
  saturationTemperature: positive
    .optional()
    .describe('In K, unless the phases are water and steam.'),
  latentHeat: positive.optional().describe('In J/kg, unless the phases are water and steam.'),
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
  heatTransfer: z
    .union([positive, z.enum([...(Object.keys(heatTransferTable) as HeatTransferName[]), 'none'])])
    .optional()
    .describe('The law of heat transfer, or its coefficient in W/(m³ K).'),
  phaseChange: phaseChange
    .optional()
    .describe('Lets the denser phase evaporate into the other, and that condense.'),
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
  from,
  granularTemperature: positive
    .default(1e-4)
    .describe('That at the start and at inlets, in m²/s².'),
  pressure: given.optional().describe('The absolute pressure, in Pa.'),
  temperature: given.optional().describe('The temperature of all phases, in K.'),
  temperatures: z
    .record(z.string(), given)
    .optional()
    .describe('Those that differ, in K, by phase.'),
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
    .enum(FORMULATION_NAMES)
    .optional()
    .describe('The set of momentum equations, if not the basic one with an interfacial pressure.'),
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

export type MixtureCase = z.output<typeof multiphaseKeys> & {
  readonly output: { readonly every?: number };
};
/** A case as the solver takes it, with the properties that each phase has at a reference state. */
export type MixtureSettings = Omit<MixtureCase, 'phases'> & {
  readonly phases: Readonly<Record<string, PhaseSetting>>;
  /** [Pa] */
  readonly referencePressure?: number;
  readonly isCompressible?: boolean;
};
/** `hasOwnViscosity` says that its equation of state gives its viscosity. */
export type PhaseSetting = z.output<typeof phase> & { density: number; hasOwnViscosity?: boolean };
export type PhaseChangeSetting = z.output<typeof phaseChange>;
export type PairSetting = z.output<typeof pair>;
export type GranularSetting = z.output<typeof granular>;

/** Hancox's set has a virtual mass of its own. */
export const virtualMassOf = (
  pair: PairSetting,
  { formulation }: Pick<MixtureCase, 'formulation'>,
): number => (formulation === 'hancox' ? 0.5 : pair.virtualMass);
