// The fields that a multiphase run writes.
import { ScalarField } from '../../fv/fields/scalar-field.js';
import { NetGradient } from '../../fv/flow/net-gradient.js';
import type { Reconstruction } from '../../fv/phases/reconstruction.js';
import type { Reading } from '../../fv/sampler.js';
import type { Component, FieldName, OutputField } from '../model.js';
import type { Mixture } from './mixture.js';
import type { Phase } from './phase.js';
import type { MixtureSettings } from './schema.js';
import type { Snapshot } from './snapshot.js';

/** The last phase's fraction comes first, as that is what a report opens with. */
export function fieldNames({ phases, granular, averages }: MixtureSettings): FieldName[] {
  const names = Object.keys(phases);
  const hasSolids = Object.values(phases).some((phase) => phase.granular && !phase.frozen);
  const ofFlow = (fraction: string, velocity: string, pressure: string): FieldName[] => [
    ...names.toReversed().map((name) => ({ name: `${fraction}.${name}` })),
    ...names.map((name) => ({ name: `${velocity}.${name}`, isVector: true })),
    { name: pressure },
  ];
  return [
    ...ofFlow('fraction', 'velocity', 'pressure'),
    ...(hasSolids ? [{ name: 'solidsPressure' }] : []),
    ...(hasSolids && granular?.temperature !== 'none' ? [{ name: 'granularTemperature' }] : []),
    ...(averages.from === undefined ? [] : ofFlow('meanFraction', 'meanVelocity', 'meanPressure')),
  ];
}

export function outputFields(
  mixture: Mixture,
  reconstruction: Reconstruction,
  mean?: Snapshot,
): OutputField[] {
  const { mesh, phases, pressure, solids, settings } = mixture;
  const field = new ScalarField('', mesh, []);
  const fits = new Map<string, NetGradient>();
  /** A bounded field is not extrapolated to the boundary. */
  const component = (
    owned: () => Float64Array,
    rule: 'free' | 'mirrored' = 'mirrored',
  ): Component => ({
    owned,
    read() {
      const fit =
        fits.get(rule) ??
        new NetGradient(
          field,
          mesh.boundary.patches.map(() => rule),
        );
      fits.set(rule, fit);
      field.owned.set(owned());
      field.changed();
      return { gradients: fit.compute(), isUnbounded: rule === 'free' };
    },
  });

  const rebuilt = phases[0].velocities.map(() => mesh.newCellArray());
  const velocityOf = ({ velocity, flux }: Phase): Component[] =>
    velocity.components.map(({ field: { owned }, diffusion }, axis) => {
      const read = (): Reading => (diffusion.update(mixture.time), diffusion.reading());
      if (settings.schemes.reconstruction === 'zeroOrder') return { owned: () => owned, read };
      return component(() => {
        reconstruction.find(
          rebuilt,
          flux.values,
          velocity.components.map((part) => part.diffusion.gradients()),
        );
        return rebuilt[axis].slice(0, mesh.cellCount);
      }, 'free');
    });

  const components = new Map<string, Component[]>([
    ['pressure', [component(() => pressure.owned, 'free')]],
    ['meanPressure', mean ? [component(() => mean.pressure, 'free')] : []],
    ['solidsPressure', solids ? [component(() => solids.pressure.owned)] : []],
    ['granularTemperature', solids ? [component(() => solids.temperatures)] : []],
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
