import { schemeFor } from '../../fv/convection/schemes.js';
import type { FaceFlux } from '../../fv/fields/face-flux.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import * as fvm from '../../fv/fvm.js';
import { dependenceOf, property, type Property } from '../../fv/property.js';
import { ownEntry } from '../../support/own-entry.js';
import type { FlowPatch } from '../flow/patches.js';
import { scalarCondition } from '../transport/boundaries.js';
import { typicalValue, type ScalarEquation } from './carried-scalar.js';
import { convectionOf } from './defaults.js';
import type { FlowSettings } from './schema.js';

/** In the fluid alone. `flux` is in m³/s. Collective. */
export function passiveScalar(
  name: string,
  flux: FaceFlux,
  patches: readonly FlowPatch[],
  { scalars, schemes, time }: FlowSettings,
  porosities?: Float64Array,
): ScalarEquation {
  const [key, setting] = [['scalars', name], scalars[name]];
  const conditions = patches.map((patch) =>
    scalarCondition(ownEntry(patch.scalars, name) ?? 'zeroGradient', [...patch.key, ...key]),
  );
  const c = new ScalarField(name, flux.mesh, conditions);
  const inPores = (given: Property): Property =>
    porosities
      ? {
          ...dependenceOf([given]),
          at: (sites, cell, value) => porosities[cell] * given.at(sites, cell, value),
        }
      : given;
  const D = inPores(property(setting.diffusivity, [...key, 'diffusivity'], 'positive'));
  c.assign(property(setting.initial, [...key, 'initial']), 0);

  // ε ∂c/∂t + ∇·(uc) − ∇·(εD∇c) = εS
  const storage = time ? fvm.ddt([inPores(property(1, []))], c) : fvm.steady(c);
  const diffusion = fvm.laplacian({ diffusivity: [D], key, regions: porosities }, c, schemes);
  const scheme = schemeFor(convectionOf(schemes).scalarConvection, schemes.gradientLimiter);
  const source = fvm.source(inPores(property(setting.source, [...key, 'source'])), c);
  const bounds = fvm.boundsFor(scheme, c, { diffusion, flux, sources: [source] });
  const convection = fvm.div(flux, c, { scheme, diffusion, bounds, isAdvective: true });
  const equation = storage.plus(convection).minus(diffusion).equals(source);
  return {
    equation,
    diffusion,
    convection,
    bounds,
    factor: 1,
    diffusivity: () => typicalValue(D, c),
  };
}
