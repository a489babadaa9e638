import type { Step } from '../../fv/time/clock.js';
import { allocate } from '../../kernels/arena.js';
import { clear, copy, kernels } from '../../kernels/kernels.js';
import type { Archive } from '../../support/archive.js';
import type { Fractions } from './fractions.js';
import type { Mixture } from './mixture.js';
import type { Chronicle } from './stepper.js';

/** The quantities from which all readings follow linearly, so that their means give mean readings. */
export class Snapshot {
  readonly pressure: Float64Array;
  readonly solidsPressure: Float64Array;
  /** Face arrays: the pressure on open faces, and each component of the viscous force on the boundary. */
  readonly outletPressures: Float64Array;
  readonly tractions: readonly Float64Array[];
  /** `momenta` are the fraction times the velocity, and `flux` the volume that crosses each face. */
  readonly phases: readonly {
    readonly fraction: Float64Array;
    readonly momenta: readonly Float64Array[];
    readonly flux: Float64Array;
  }[];

  constructor(private readonly mixture: Mixture) {
    const { mesh, faces, phases } = mixture;
    const owned = (): Float64Array => allocate(Float64Array, mesh.cellCount);
    [this.pressure, this.solidsPressure, this.outletPressures] = [
      owned(),
      owned(),
      faces.newArray(),
    ];
    this.tractions = phases[0].velocities.map(() => faces.newArray());
    this.phases = phases.map(({ velocities }) => ({
      fraction: owned(),
      momenta: velocities.map(owned),
      flux: faces.newArray(),
    }));
  }

  get arrays(): Record<'cells' | 'faces', Float64Array[]> {
    const { phases } = this;
    return {
      cells: [
        this.pressure,
        this.solidsPressure,
        ...phases.flatMap(({ fraction, momenta }) => [fraction, ...momenta]),
      ],
      faces: [this.outletPressures, ...this.tractions, ...phases.map(({ flux }) => flux)],
    };
  }

  /** Takes the present state. Collective. */
  take({ moving, transport }: Fractions): this {
    const { mesh, phases, pressure, solids, outlets } = this.mixture;
    const { inner, boundary, cellCount } = mesh;
    this.pressure.set(pressure.owned);
    if (solids) this.solidsPressure.set(solids.pressure.owned);
    copy(this.outletPressures, outlets.values);
    this.tractions.forEach(clear);
    phases.forEach((phase, k) => {
      const { fraction, momenta, flux } = this.phases[k];
      copy(fraction, phase.fraction.owned);
      if (!phase.setting.frozen) copy(flux, transport.fluxes[moving.indexOf(phase)].values);
      phase.velocity.components.forEach(({ field, diffusion }, axis) => {
        kernels.multiplyAndDot(momenta[axis], fraction, field.values, cellCount);
        const gradients = diffusion.isCorrected ? diffusion.gradients() : undefined;
        for (let f = 0; f < boundary.count; f++)
          this.tractions[axis][inner.count + f] -= diffusion.boundaryInflow(f, gradients);
      });
    });
    return this;
  }
}

/** The mean over time, from a given time on. */
export class TimeAverage implements Chronicle {
  readonly mean: Snapshot;
  private readonly latest: Snapshot;
  private duration = 0;

  constructor(
    mixture: Mixture,
    private readonly fractions: Fractions,
    private readonly from: number,
  ) {
    [this.mean, this.latest] = [new Snapshot(mixture), new Snapshot(mixture)];
  }

  add({ start, end }: Step): void {
    const weight = end - Math.max(start, this.from);
    if (weight <= 0) return;
    const share = weight / (this.duration += weight);
    const latest = Object.values(this.latest.take(this.fractions).arrays).flat();
    Object.values(this.mean.arrays)
      .flat()
      .forEach((mean, k) => kernels.combine(mean, 1 - share, mean, share, latest[k], mean.length));
  }

  /** Averaging may be turned on, or its start moved, on resuming. It then begins afresh. */
  persist(archive: Archive): void {
    const kept = archive.value('averaging', { from: this.from, duration: this.duration });
    this.duration = kept.from === this.from ? kept.duration : 0;
    if (this.duration === 0) return;
    for (const on of ['cells', 'faces'] as const)
      this.mean.arrays[on].forEach((values, k) => archive[on](`mean.${on}.${k}`, values));
  }
}
