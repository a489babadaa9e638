import type { QuantitySetting } from '../../expression/quantity.js';
import type { Range } from '../../expression/ranges.js';
import { schemeFor } from '../../fv/convection/schemes.js';
import type { Medium } from '../../fv/diffusion/diffusivity.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import * as fvm from '../../fv/fvm.js';
import { property, type Property } from '../../fv/property.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import type { KeyPath } from '../../support/errors.js';
import type { Findings, Model, Physics } from '../model.js';
import { totalsByName } from '../patches.js';
import { scalarModel } from '../scalar-model.js';
import type { NumericalSettings } from '../solver-options.js';
import { byZone, checkZoneNames, Zoned } from '../zones.js';
import { GivenFlow } from './given-flow.js';
import { startSteadyTransport, transportConditions } from './posing.js';
import type { RegionSettings, TransportSettings } from './schema.js';

type Settings = TransportSettings & NumericalSettings;

/** Stands in for a diffusivity of 0, whose half cells would have an infinite resistance. */
const LEAST_DIFFUSIVITY = 1e-100;

/** Convection, diffusion and sources of one scalar in a given flow. */
export const transport: Physics<Settings> = {
  fields: () => [{ name: 'scalar' }],
  faceDetail: 'all',
  model,
};

function model(mesh: Subdomain, settings: Settings): Model {
  const { time, schemes, density, exact } = settings;
  checkZoneNames(mesh, settings.zones);
  const flow = new GivenFlow(mesh, settings.velocity);
  const { flux } = flow;
  const gamma = zoned(mesh, settings, ['diffusivity'], (given) => given.diffusivity, 'nonNegative');
  const S = zoned(mesh, settings, ['source'], (given) => given.source);
  const start = { points: mesh.centres, time: 0 };
  const diffuses = (cell: number): boolean =>
    gamma.variesInTime || gamma.variesWithField || gamma.at(start, cell, NaN) > 0;
  const conditions = transportConditions(flux, settings.boundaries, diffuses);
  const phi = new ScalarField('scalar', mesh, conditions);

  // ρ ∂φ/∂t + ∇·(ρuφ) − ∇·(Γ∇φ) = S
  const storage = time ? fvm.ddt([property(density, ['density'])], phi) : fvm.steady(phi);
  const isDiffusive = gamma.constant !== 0;
  const correction = isDiffusive ? schemes.correction : 'none';
  const diffusion = fvm.laplacian(mediumOf(gamma), phi, { ...schemes, correction });
  const source = fvm.source(S, phi);
  const scheme = schemeFor(schemes.convection, schemes.gradientLimiter);
  const parts = { diffusion, flux, sources: [source], isCompressible: true };
  const bounds = fvm.boundsFor(scheme, phi, parts);
  const convection = fvm.div(flux, phi, {
    scheme,
    diffusion,
    bounds,
    factor: density,
    updateFlux: (now) => flow.update(now),
  });
  const equation = storage.plus(convection).minus(diffusion).equals(source);

  if (!time) startSteadyTransport(phi, conditions, flux, S, diffuses);
  const regions: RegionSettings[] = [settings, ...Object.values(settings.zones)];
  if (regions.some(({ initial }) => initial))
    phi.assign(
      zoned(mesh, settings, ['initial', 'scalar'], (given) => given.initial?.scalar),
      0,
    );
  equation.update(0);
  if (flux.isFixed && !diffusion.needsGeometry) mesh.releaseInnerGeometry();

  function patchInflows(): Float64Array {
    const carried = convection.patchInflows();
    return isDiffusive ? diffusion.patchInflows().map((part, k) => part + carried[k]) : carried;
  }
  const known = exact === undefined ? undefined : property(exact, ['exact']);
  const problem = { equation, diffusion, convection, bounds, patchInflows, exact: known };
  const model = scalarModel(problem, settings, {}, { balance: 'scalar', inflow: 'scalarFlow' });
  const findings = (now: number): Findings => {
    const found = model.findings(now);
    const flowRates = [...totalsByName(mesh, flux.patchInflows())];
    return {
      ...found,
      patches: Object.fromEntries(
        flowRates.map(([name, flowRate]) => [name, { flowRate, ...found.patches[name] }]),
      ),
    };
  };
  return { ...model, findings };
}

function zoned(
  mesh: Subdomain,
  settings: TransportSettings,
  path: KeyPath,
  read: (region: RegionSettings) => QuantitySetting | undefined,
  range?: Range,
): Property {
  return new Zoned(mesh, path, read(settings), byZone(settings.zones, read)).property(
    (setting, key) => property(setting, key, range),
  );
}

function mediumOf(gamma: Property): Medium {
  const raised = (value: number): number => Math.max(value, LEAST_DIFFUSIVITY);
  const diffusivity: Property = {
    ...gamma,
    constant: gamma.constant === undefined ? undefined : raised(gamma.constant),
    at: (sites, i, value) => raised(gamma.at(sites, i, value)),
  };
  return { diffusivity: [diffusivity], key: ['diffusivity'] };
}
