// What can be said of a case of any physics, from its settings alone.
import type { QuantitySetting } from '../expression/quantity.js';
import { flowTolerance, algorithmOf, convectionOf } from '../physics/flow/defaults.js';
import { solverOptions } from '../physics/solver-options.js';
import { AXES } from '../support/axes.js';
import type { Case } from './schema.js';

/** The solver's, whether given or by default. */
export function toleranceOf(settings: Case): number {
  if (settings.physics === 'incompressible' || settings.physics === 'compressible')
    return flowTolerance(settings);
  const isGiven = settings.physics === 'staggered' || settings.physics === 'multiphase';
  return (isGiven ? settings.solver : solverOptions(settings)).tolerance;
}

/** By the name that each has as a column, such as `velocity.x`. */
export function exactFields(settings: Case): Record<string, QuantitySetting> {
  if (!('exact' in settings) || settings.exact === undefined) return {};
  if (settings.physics === 'conduction') return { temperature: settings.exact };
  if (settings.physics === 'transport') return { scalar: settings.exact };
  const { velocity = [], ...scalars } = settings.exact;
  return {
    ...Object.fromEntries(velocity.map((part, axis) => [`velocity.${AXES[axis]}`, part])),
    ...scalars,
  };
}

/** The settings with the defaults that depend on others filled in, and without the rows of tables. */
export function resolvedSettings(settings: Case): object {
  const isOneFluid = settings.physics === 'incompressible' || settings.physics === 'compressible';
  const resolved = {
    ...settings,
    solver: {
      ...settings.solver,
      tolerance: toleranceOf(settings),
      ...(isOneFluid && { algorithm: algorithmOf(settings) }),
    },
    ...(settings.physics === 'incompressible' && {
      schemes: { ...settings.schemes, ...convectionOf(settings.schemes) },
    }),
  };
  return JSON.parse(
    JSON.stringify(resolved, (key, value) => (key === 'rows' && value?.inputs ? undefined : value)),
  );
}
