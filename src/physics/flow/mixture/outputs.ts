import type { PressureRule } from '../../../fv/flow/net-gradient.js';
import type { Component, FieldName, OutputField, Characteristics } from '../../model.js';
import { hasEquationOfState } from '../../models/state/schema.js';
import type { MixtureCase } from '../../multiphase/schema.js';
import { hasHeatCapacity } from '../../multiphase/states.js';
import { patchNames, totalsByName } from '../../patches.js';
import type { FlowOutputs } from '../model.js';
import { byPatch, PressureFit, readLoads, type Loads, type Readings } from '../readings.js';
import { characteristicsOf } from './characteristics.js';
import type { Inventories } from './inventories.js';
import { readLayers } from './layers.js';
import type { MixturePhase } from './mixture-phase.js';
import type { Mixture } from './mixture.js';
import { Snapshot } from './snapshot.js';

/** The last phase's fraction comes first, as that is what a report opens with. */
export function fieldNames(settings: MixtureCase): FieldName[] {
  const { phases, granular, averages } = settings;
  const names = Object.keys(phases);
  const hasSolids = Object.values(phases).some((phase) => phase.granular && !phase.frozen);
  const ofFlow = (fraction: string, velocity: string, pressure: string): FieldName[] => [
    ...names.toReversed().map((name) => ({ name: `${fraction}.${name}` })),
    ...names.map((name) => ({ name: `${velocity}.${name}`, isVector: true })),
    { name: pressure },
  ];
  return [
    ...ofFlow('fraction', 'velocity', 'pressure'),
    ...(hasHeatCapacity(settings) ? names : []).map((name) => ({ name: `temperature.${name}` })),
    ...names
      .filter((name) => hasEquationOfState(phases[name]))
      .map((name) => ({ name: `density.${name}` })),
    ...(hasSolids ? [{ name: 'solidsPressure' }] : []),
    ...(hasSolids && granular?.temperature !== 'none' ? [{ name: 'granularTemperature' }] : []),
    ...(averages.from === undefined ? [] : ofFlow('meanFraction', 'meanVelocity', 'meanPressure')),
  ];
}

/** What a user sees of a mixture. Every method is collective. */
export class MixtureOutputs implements FlowOutputs {
  readonly fields: readonly OutputField[];
  readonly logs: FlowOutputs['logs'];
  private readonly fits: Fits;
  private snapshot?: Snapshot;

  constructor(
    private readonly mixture: Mixture,
    private readonly counts: { readonly retries: number },
    private readonly inventories: Inventories,
    private readonly mean?: Snapshot,
  ) {
    const { mesh, rules } = mixture;
    const fit = (rule: PressureRule): PressureFit =>
      new PressureFit(
        mesh,
        rules.map(() => rule),
      );
    this.fits = {
      pressure: new PressureFit(mesh, rules),
      free: fit('free'),
      mirrored: fit('mirrored'),
    };
    this.fields = outputFields(mixture, this.fits, mean).map((field) =>
      /^mean(Fraction|Velocity|Pressure)/.test(field.name)
        ? { ...field, startsAt: mixture.settings.averages.from }
        : field,
    );
    const energy = mixture.thermodynamics?.energy;
    this.logs = {
      inventory: inventories.log,
      heatFlow: energy && {
        header: patchNames(mesh),
        row: () => totalsByName(mesh, energy.conductedInflows()).values(),
      },
    };
  }

  loads(state = this.present()): Loads {
    const { mesh, phases, solids } = this.mixture;
    const { pressure, free } = this.fits;
    const onBoundary = (values: Float64Array): Float64Array => values.subarray(mesh.inner.count);
    const given = onBoundary(state.outletPressures);
    return {
      pressure: pressure.onBoundary(pressure.gradients(state.pressure, given), given),
      solidsPressure:
        solids &&
        free.onBoundary(free.gradients(state.solidsPressure)).map((value) => Math.max(0, value)),
      tractions: state.tractions.map(onBoundary),
      outflows: Object.fromEntries(
        phases.map(({ name }, k) => [`flowRate.${name}`, onBoundary(state.phases[k].flux)]),
      ),
    };
  }

  readings(): Readings {
    const { mesh, phases, thermodynamics } = this.mixture;
    const { energy } = thermodynamics ?? {};
    const massFlows = (thermodynamics ? phases : []).map(({ name, content, density }) => [
      `massFlow.${name}`,
      totalsByName(
        mesh,
        content.flux.patchInflows().map((inflow) => density * inflow),
      ),
    ]);
    return {
      ...Object.fromEntries(massFlows),
      ...(energy && {
        heatFlow: totalsByName(mesh, energy.conductedInflows()),
        enthalpyFlow: totalsByName(mesh, energy.carriedInflows()),
      }),
    };
  }

  characteristics(): Characteristics | undefined {
    return characteristicsOf(this.mixture);
  }

  findings(): object {
    const { mixture, mean } = this;
    const { layers } = mixture.settings.averages;
    return {
      retries: this.counts.retries,
      balances: mixture.thermodynamics?.energy && {
        energy: mixture.thermodynamics.energy.balance(),
      },
      phases: this.inventories.byPhase(),
      layers: layers && readLayers(mixture, this.present(), layers),
      averages: mean && {
        patches: byPatch(readLoads(mixture.mesh, this.loads(mean))),
        layers: layers && readLayers(mixture, mean, layers),
      },
    };
  }

  private present(): Snapshot {
    return (this.snapshot ??= new Snapshot(this.mixture)).take();
  }
}

type Fits = Record<'pressure' | 'free' | 'mirrored', PressureFit>;

function outputFields(mixture: Mixture, fits: Fits, mean?: Snapshot): OutputField[] {
  const { mesh, phases, pressure, solids, settings, openPressures } = mixture;
  /** A bounded field is not extrapolated to the boundary. */
  const component = (
    owned: () => Float64Array,
    rule: 'free' | 'mirrored' = 'mirrored',
  ): Component => ({
    owned,
    read: () => ({ gradients: fits[rule].gradients(owned()), isUnbounded: rule === 'free' }),
  });
  const pressureOf = (values: Float64Array, given: Float64Array): Component[] => [
    {
      owned: () => values,
      read: () => fits.pressure.reading(fits.pressure.gradients(values, given), given),
    },
  ];

  const velocityOf = ({ velocity }: MixturePhase): Component[] =>
    velocity.components.map(({ field: { owned }, diffusion }) => ({
      owned: () => owned,
      read: () => (diffusion.update(mixture.time), diffusion.reading()),
    }));

  const components = new Map<string, Component[]>([
    ['pressure', pressureOf(pressure.owned, openPressures.values)],
    [
      'meanPressure',
      mean ? pressureOf(mean.pressure, mean.outletPressures.subarray(mesh.inner.count)) : [],
    ],
    ['solidsPressure', solids ? [component(() => solids.pressure.owned)] : []],
    ['granularTemperature', solids ? [component(() => solids.temperatures)] : []],
  ]);
  for (const { phase, state } of mixture.thermodynamics?.masses ?? [])
    components.set(`density.${phase.name}`, [
      component(() => (state.update(), state.densities.subarray(0, mesh.cellCount))),
    ]);
  for (const { equation, diffusion } of mixture.thermodynamics?.energy?.phases ?? [])
    components.set(equation.field.name, [
      {
        owned: () => equation.field.owned,
        read: () => (equation.update(mixture.time), diffusion.reading()),
      },
    ]);
  phases.forEach((phase, k) => {
    components.set(`fraction.${phase.name}`, [component(() => phase.fraction.owned)]);
    components.set(`velocity.${phase.name}`, velocityOf(phase));
    if (!mean) return;
    const { fraction, momenta } = mean.phases[k];
    components.set(`meanFraction.${phase.name}`, [component(() => fraction)]);
    components.set(
      `meanVelocity.${phase.name}`,
      momenta.map((momentum) =>
        component(() => momentum.map((own, P) => own / fraction[P] || 0), 'free'),
      ),
    );
  });
  return fieldNames(settings).map((own) => ({
    ...own,
    components: components.get(own.name) ?? [],
  }));
}
