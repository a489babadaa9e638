import { ScalarField } from '../../fv/field.js';
import * as fvm from '../../fv/fvm.js';
import { Integrator } from '../../fv/integrator.js';
import { property, type Property } from '../../fv/property.js';
import { errorAgainst } from '../../fv/statistics.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import type { Model } from '../model.js';
import { solverOptions } from '../solver-options.js';
import { thermalConditions } from './boundaries.js';
import type { ConductionSettings } from './schema.js';
import { startSteady } from './steady-start.js';

/** Heat conduction in a solid. Collective. */
export function conduction(mesh: Subdomain, settings: ConductionSettings): Model {
  const { material, initial, time, exact } = settings;
  const materialProperty = (name: keyof typeof material): Property =>
    property(material[name] ?? 1, ['material', name], 'positive');
  const rho = materialProperty('density');
  const c = materialProperty('specificHeat');
  const k = materialProperty('conductivity');
  const q = property(settings.heatSource, ['heatSource']);
  const T = new ScalarField('temperature', mesh, thermalConditions(mesh, settings.boundaries));

  // ρc ∂T/∂t − ∇·(k∇T) = q
  const storage = time ? fvm.ddt([rho, c], T) : fvm.steady(T);
  const diffusion = fvm.laplacian(k, T);
  const energy = storage.minus(diffusion).equals(fvm.source(q, T));

  const integrator = new Integrator(energy, solverOptions(settings), time);
  if (!time) startSteady(T, diffusion.boundary.relations);
  if (initial) T.assign(property(initial.temperature, ['initial', 'temperature']), 0);
  if (!k.variesInTime) mesh.releaseInnerGeometry();

  const solution = exact === undefined ? undefined : property(exact, ['exact']);
  return {
    field: T,
    solveSteady: (observe) => integrator.solveSteady(observe),
    advance: (step) => integrator.advance(step),
    slopes: () => diffusion.slopes(),
    error: (now) => solution && errorAgainst(T, solution, now),
  };
}
