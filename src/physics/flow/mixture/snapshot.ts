import { evaluate, inCells, onFaces } from '../../../fv/fields/formulas.js';
import type { Step } from '../../../fv/time/clock.js';
import type { Archive } from '../../../support/archive.js';
import { findTractions } from '../readings.js';
import type { Monitor } from './inventories.js';
import type { Mixture } from './mixture.js';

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
    const owned = (): Float64Array => mesh.newOwnedArray();
    [this.pressure, this.solidsPressure, this.outletPressures] = [
      owned(),
      owned(),
      faces.newArray(),
    ];
    this.tractions = phases[0].velocity.components.map(() => faces.newArray());
    this.phases = phases.map(({ velocity }) => ({
      fraction: owned(),
      momenta: velocity.components.map(owned),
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
  take(): this {
    const { mesh, phases, pressure, solids, openPressures } = this.mixture;
    this.pressure.set(pressure.owned);
    if (solids) this.solidsPressure.set(solids.pressure.owned);
    this.outletPressures.set(openPressures.values, mesh.inner.count);
    findTractions(
      this.mixture,
      this.tractions.map((traction) => traction.subarray(mesh.inner.count)),
    );
    for (const { staticFriction } of phases)
      staticFriction?.tractions.forEach(
        (traction, axis) => onFaces(mesh)`${this.tractions[axis]} -= ${traction}`,
      );
    phases.forEach((phase, k) => {
      const { fraction, momenta, flux } = this.phases[k];
      fraction.set(phase.fraction.owned);
      flux.set(phase.volumeFlux.values);
      phase.velocity.values.forEach(
        (u, axis) => inCells(mesh)`${momenta[axis]} = ${fraction} * ${u}`,
      );
    });
    return this;
  }
}

/** The mean over time, from a given time on. */
export class TimeAverage implements Monitor {
  readonly mean: Snapshot;
  private readonly latest: Snapshot;
  private duration = 0;

  constructor(
    mixture: Mixture,
    private readonly from: number,
  ) {
    [this.mean, this.latest] = [new Snapshot(mixture), new Snapshot(mixture)];
  }

  add({ start, end }: Step): void {
    const weight = end - Math.max(start, this.from);
    if (weight <= 0) return;
    const share = weight / (this.duration += weight);
    const latest = Object.values(this.latest.take().arrays).flat();
    Object.values(this.mean.arrays)
      .flat()
      .forEach(
        (mean, k) =>
          evaluate(mean.length)`${mean} = ${1 - share} * ${mean} + ${share} * ${latest[k]}`,
      );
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
