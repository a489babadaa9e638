import { MaximumPrinciple } from '../../fv/diffusion/maximum-principle.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import * as fvm from '../../fv/fvm.js';
import { GRADIENT_WIDTH } from '../../fv/gradients/cell-gradients.js';
import { property, type Property } from '../../fv/property.js';
import type { Reading } from '../../fv/sampler.js';
import { statisticsOf } from '../../fv/statistics.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import type { Findings, Model, OutputField, Physics, SurfaceArray } from '../model.js';
import { inflowLog, scalarModel, type ScalarProblem } from '../scalar-model.js';
import { isExplicit } from '../settings.js';
import { solverOptions, type NumericalSettings } from '../solver-options.js';
import { meansByName, heatOnSurface } from '../surface-heat.js';
import { thermalConditions } from './boundaries.js';
import { contactsOf } from './contacts.js';
import { Materials } from './materials.js';
import type { BodySettings, ConductionSettings } from './schema.js';
import { startSteady } from './steady-start.js';

type Settings = ConductionSettings & NumericalSettings;

/**
 * Steps that are solved no closer than this tolerance cannot tell fluxes in single precision from those in
 * double. A mesh of fewer cells stays in the cache, and would gain nothing.
 */
const SINGLE_PRECISION = { tolerance: 1e-4, cells: 10_000 };

/** Heat conduction in solids. */
export const conduction: Physics<Settings> = {
  fields: (settings) =>
    ['temperature', ...(melts(settings) ? ['liquidFraction'] : [])].map((name) => ({ name })),
  model,
};

const bodiesOf = (settings: Settings): BodySettings[] => [
  settings,
  ...Object.values(settings.zones),
];
const melts = (settings: Settings): boolean =>
  bodiesOf(settings).some(({ material }) => material?.melting);

/** At time 0. Collective. */
export function conductionProblem(mesh: Subdomain, settings: Settings): ScalarProblem {
  const { time, schemes, exact } = settings;
  const materials = new Materials(mesh, settings);
  const conditions = thermalConditions(mesh, settings.boundaries);
  const T = new ScalarField('temperature', mesh, conditions);
  const k = { ...materials.conductivity(), ...contactsOf(T, settings.contacts) };
  const q = materials.quantity(['heatSource'], (body) => body.heatSource);
  const rho = (): Property =>
    materials.quantity(['material', 'density'], (body) => body.material?.density, 'positive');

  // ∂H/∂t − ∇·(k∇T) = q, where dH = ρc dT
  const storage = time ? fvm.ddt([rho(), materials.specificHeat()], T) : fvm.steady(T);
  const isLoose =
    time &&
    !isExplicit(time.scheme) &&
    solverOptions(settings, { hasEnthalpy: melts(settings) }).tolerance >=
      SINGLE_PRECISION.tolerance;
  const diffusion = fvm.laplacian(
    k,
    T,
    schemes,
    isLoose && mesh.totalCells >= SINGLE_PRECISION.cells,
  );
  const source = fvm.source(q, T);
  const equation = storage.minus(diffusion).equals(source);

  if (!time) startSteady(T, conditions, q);
  if (time || bodiesOf(settings).some((body) => body.initial)) {
    T.assign(
      materials.quantity(['initial', 'temperature'], (body) => body.initial?.temperature),
      0,
    );
  }
  equation.update(0);
  if (!diffusion.needsGeometry) mesh.releaseInnerGeometry();
  return {
    equation,
    diffusion,
    maximumPrinciple: diffusion.isCorrected
      ? new MaximumPrinciple(T, diffusion, [source])
      : undefined,
    patchInflows: () => diffusion.patchInflows(),
    source,
    exact: exact === undefined ? undefined : property(exact, ['exact']),
  };
}

function model(mesh: Subdomain, settings: Settings): Model {
  const problem = conductionProblem(mesh, settings);
  const liquid = melts(settings)
    ? liquidOutput(problem.equation.field, new Materials(mesh, settings))
    : undefined;
  const heat: Model = {
    ...scalarModel(
      problem,
      settings,
      { heatFlow: inflowLog(problem) },
      { balance: 'energy', inflow: 'heatFlow' },
    ),
    heat: { conduction: problem.diffusion, source: problem.source },
  };
  const findings = (now: number): Findings => {
    const found = heat.findings(now);
    const temperatures = meansByName(mesh, heatOnSurface(mesh, problem.diffusion).temperature);
    const patches = Object.entries(found.patches).map(([name, own]) => [
      name,
      { ...own, ...(temperatures.has(name) && { temperature: temperatures.get(name) }) },
    ]);
    return {
      ...found,
      patches: Object.fromEntries(patches),
      fields: {
        ...found.fields,
        ...(liquid && { [liquid.name]: statisticsOf(mesh, liquid.components[0].owned()) }),
      },
    };
  };
  const surface = (): SurfaceArray[] =>
    Object.entries(heatOnSurface(mesh, problem.diffusion)).map(([name, values]) => ({
      name,
      components: [values],
    }));
  return { ...heat, fields: [...heat.fields, ...(liquid ? [liquid] : [])], findings, surface };
}

/** A front is too sharp for a gradient, so probes take it as constant in each cell. */
function liquidOutput(T: ScalarField, materials: Materials): OutputField {
  const fractionIn = materials.liquidFraction();
  const owned = (): Float64Array => T.owned.map((value, cell) => fractionIn(cell, value));
  function read(): Reading {
    const gradients = new Float64Array(GRADIENT_WIDTH * T.owned.length);
    owned().forEach((fraction, cell) => (gradients[GRADIENT_WIDTH * cell + 3] = fraction));
    return { gradients };
  }
  return { name: 'liquidFraction', components: [{ owned, read }] };
}
