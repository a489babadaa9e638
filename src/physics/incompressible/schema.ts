import * as z from 'zod';
import { checkGradientLimiter, convection, gradientLimiter } from '../convection-settings.js';
import { flowBoundary, given, vector } from '../flow/boundaries/schema.js';
import { ALGORITHM_NAMES, convectionOf } from '../flow/defaults.js';
import { poreKeys, scalarKeys } from '../flow/settings.js';
import { flowTime } from '../flow/time-schema.js';
import { turbulenceKeys, initialTurbulence } from '../flow/turbulence/schema.js';
import { quantity, refuse, schemes, power, oneOf, from } from '../settings.js';

const positive = z.number().positive();
const positiveQuantity = quantity({ range: 'positive' });

const material = z.strictObject({
  density: positive.describe('The density, in kg/m³.'),
  viscosity: quantity({ range: 'positive', isViscosity: true }).describe(
    'The dynamic viscosity, in Pa s. It may depend on strainRate.',
  ),
  conductivity: positiveQuantity
    .optional()
    .describe('The thermal conductivity, in W/(m K). It turns the energy equation on.'),
  specificHeat: positive.optional().describe('The specific heat capacity, in J/(kg K).'),
  expansion: z.number().optional().describe('The coefficient of thermal expansion, in 1/K.'),
  referenceTemperature: z
    .number()
    .optional()
    .describe('The temperature at which the fluid has its density, in K.'),
});

const solid = z.strictObject({
  conductivity: positiveQuantity.describe('The thermal conductivity of the solid, in W/(m K).'),
  density: positive.optional().describe('The density of the solid, in kg/m³.'),
  specificHeat: positive
    .optional()
    .describe('The specific heat capacity of the solid, in J/(kg K).'),
});

const porous = poreKeys.extend({
  matrix: solid.optional().describe('The solid between the pores.'),
  exchange: positive
    .optional()
    .describe(
      'The heat that passes between fluid and matrix, in W/(m³ K). It gives each its own temperature.',
    ),
});

const heatSource = quantity().describe('The heat released, in W/m³.');

const zone = z
  .strictObject({
    solid: solid.optional().describe('Makes the zone a solid, which conducts heat.'),
    porous: porous.optional().describe('Makes the zone a porous medium.'),
    heatSource: heatSource.optional(),
    power,
  })
  .superRefine(oneOf(['heatSource', 'power']))
  .superRefine((setting, context) => {
    if (setting.solid && setting.porous)
      refuse(context, ['porous'], '"solid" and "porous" exclude each other. Remove one of them.');
    if (setting.porous?.exchange && !setting.porous.matrix)
      refuse(context, ['porous', 'matrix'], '"exchange" needs this key. Describe the solid.');
  });

const state = z.strictObject({
  velocity: vector.optional().describe('The velocity, in m/s.'),
  pressure: given.optional().describe('The pressure, in Pa.'),
  temperature: given.optional().describe('The temperature, in K.'),
});

const factor = positive.max(1).optional();

const solver = z.strictObject({
  algorithm: z.enum(ALGORITHM_NAMES).optional().describe('How pressure and velocity are coupled.'),
  tolerance: positive
    .lt(1)
    .optional()
    .describe('The imbalance that may remain, as a share of the forces and flows.'),
  maxIterations: z
    .int()
    .min(1)
    .optional()
    .describe('The most outer iterations, in all or in one step.'),
  correctors: z
    .int()
    .min(1)
    .max(20)
    .optional()
    .describe('The pressure corrections in an iteration of piso or pimple.'),
  relaxation: z
    .strictObject({
      velocity: factor.describe('The under-relaxation of the velocity.'),
      pressure: factor.describe('The under-relaxation of the pressure.'),
    })
    .optional()
    .describe('For the segregated algorithms.'),
});

const reference = z.strictObject({
  length: positive.optional().describe('The length in Nusselt numbers, in m.'),
  temperatureDifference: positive.optional().describe('The difference in Nusselt numbers, in K.'),
  velocity: positive.optional().describe('The speed in force coefficients, in m/s.'),
  area: positive.optional().describe('The area in force coefficients, in m².'),
});

/** Those of an incompressible case. `checkIncompressible` holds the rules that span several. */
export const incompressibleKeys = z.strictObject({
  material: material.describe('The properties of the fluid.'),
  turbulence: turbulenceKeys.optional().describe('Makes the flow turbulent.'),
  gravity: z
    .array(z.number())
    .min(1)
    .max(3)
    .optional()
    .describe('The acceleration of gravity, in m/s².'),
  bodyForce: vector.optional().describe('A force on the fluid, in N/m³.'),
  meanVelocity: vector
    .optional()
    .describe('The mean velocity of a periodic flow, in m/s. A uniform force is found to keep it.'),
  massSource: given.optional().describe('Fluid that is added at rest, in kg/(m³ s).'),
  heatSource: heatSource.optional(),
  scalars: z.record(z.string(), scalarKeys).prefault({}).describe('Passive scalars, by name.'),
  zones: z
    .record(z.string(), zone)
    .prefault({})
    .describe('Solid and porous zones of the mesh, by name or wildcard.'),
  initial: state
    .extend({ turbulence: initialTurbulence, from })
    .prefault({})
    .describe('The state at time 0, or the first guess of a steady case.'),
  boundaries: z
    .record(z.string(), flowBoundary)
    .prefault({})
    .describe('The condition on each patch of the mesh, by name or wildcard.'),
  time: flowTime.optional(),
  schemes: z
    .strictObject({
      ...schemes.unwrap().shape,
      convection: convection.optional(),
      gradientLimiter,
      scalarConvection: convection
        .optional()
        .describe('That of temperature and scalars, if it differs.'),
      turbulenceConvection: convection.optional().describe('That of turbulence, if not upwind.'),
      interpolation: z
        .enum(['rhieChow', 'smoothing', 'linear'])
        .default('rhieChow')
        .describe('How velocities reach the faces.'),
    })
    .superRefine((given, context) =>
      checkGradientLimiter({ ...given, ...convectionOf(given) }, context),
    )
    .prefault({})
    .describe('The discretisation in space.'),
  solver: solver.prefault({}).describe('The outer iteration.'),
  reference: reference.prefault({}).describe('The scales of the coefficients in the summary.'),
  exact: state.optional().describe('An exact solution, against which the run reports its errors.'),
});

export type FlowSettings = z.output<typeof incompressibleKeys> & {
  /** Set by `physics: compressible`, whose material is then that of a reference state. */
  readonly isCompressible?: boolean;
  readonly output: { readonly every?: number };
};
export type PorousSetting = z.output<typeof porous>;
export type SolidSetting = z.output<typeof solid>;
