import type { Subdomain } from '../../mesh/subdomain.js';
import { Correction } from '../flow/mixture/correction.js';
import { MixtureCoupling } from '../flow/mixture/coupling.js';
import { Inventories } from '../flow/mixture/inventories.js';
import { Mixture } from '../flow/mixture/mixture.js';
import { fieldNames, MixtureOutputs } from '../flow/mixture/outputs.js';
import { mixturePatches } from '../flow/mixture/patches.js';
import { TimeAverage } from '../flow/mixture/snapshot.js';
import { setInitialFields } from '../flow/mixture/start.js';
import { addedFields, flowModel } from '../flow/model.js';
import { boundaryMean, initialMean } from '../flow/thermodynamics/reference-state.js';
import type { Model, Physics } from '../model.js';
import { equationOfState } from '../models/state/table.js';
import type { MixtureSettings, MixtureCase } from './schema.js';
import { isThermal, isCompressible, initialTemperatureOf } from './states.js';

/** Any number of phases that share one pressure. */
export const multiphase: Physics<MixtureCase> = {
  fields: (settings) => [...fieldNames(settings), ...addedFields(settings)],
  faceDetail: 'boundary',
  averagedAtStart: ({ initial }) => Object.values(initial.fractions),
  model,
};

/** Gives each phase the properties of its mean initial state, from which the solver counts those that vary. Collective. */
function atReferenceState(mesh: Subdomain, settings: MixtureCase): MixtureSettings {
  if (!isThermal(settings)) return settings as MixtureSettings;
  const { pressure } = settings.initial;
  const range = isCompressible(settings) ? 'positive' : 'any';
  const ofOpenings = (): number =>
    boundaryMean(mesh, mixturePatches(mesh, settings), (patch) => patch.pressure, range) || 0;
  const p =
    pressure === undefined
      ? ofOpenings()
      : initialMean(mesh, pressure, ['initial', 'pressure'], range);
  const phases = Object.entries(settings.phases).map(([name, phase]) => {
    const T = initialMean(mesh, ...initialTemperatureOf(settings, name), range);
    const equation = equationOfState(phase, true);
    const { density, specificHeat } = equation.at(p, T);
    const viscosity = phase.viscosity ?? equation.transport?.(density, T).viscosity;
    const hasOwnViscosity = phase.viscosity === undefined && viscosity !== undefined;
    return [
      name,
      { ...phase, density, viscosity, hasOwnViscosity, ...(phase.water && { specificHeat }) },
    ];
  });
  return {
    ...settings,
    phases: Object.fromEntries(phases),
    referencePressure: p,
    isCompressible: isCompressible(settings),
  };
}

function model(mesh: Subdomain, given: MixtureCase): Model {
  const settings = atReferenceState(mesh, given);
  // Scalars stay bounded, whichever scheme momentum has.
  const { scalarConvection = 'boundedFromm' } = settings.schemes;
  const mixture = new Mixture(mesh, {
    ...settings,
    schemes: { ...settings.schemes, scalarConvection },
  });
  const correction = new Correction(mixture);
  setInitialFields(mixture, correction);
  const inventories = new Inventories(mixture);
  const { from } = settings.averages;
  const average = from === undefined ? undefined : new TimeAverage(mixture, from);
  const coupling = new MixtureCoupling(
    mixture,
    correction,
    average ? [inventories, average] : [inventories],
  );
  return flowModel(
    coupling,
    [],
    new MixtureOutputs(mixture, coupling.counts, inventories, average?.mean),
  );
}
