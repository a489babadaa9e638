import { PartialElimination } from '../../fv/phases/partial-elimination.js';
import { allocate, release } from '../../kernels/arena.js';
import { clear, copy, kernels } from '../../kernels/kernels.js';
import type { Mixture } from './mixture.js';
import { PairPulls } from './pair-pulls.js';
import type { Phase } from './phase.js';

/** The ground of a phase whose flux is given, which no link can shift. */
const HELD = 1e100;

interface Row {
  readonly phase: Phase;
  /** What resists a change of its flux, for unit volume of the phase and of the mixture. */
  readonly resistances: Float64Array;
  readonly grounds: Float64Array;
  /** The flux from which the present one departs. */
  readonly start: Float64Array;
  readonly inverseReaches: Float64Array;
  readonly held: readonly number[];
}

/**
 * The momentum of all phases at each face, where pressure, weight and drag meet with nothing
 * interpolated. Interpolation gives each phase a flux φ* under its last net rise n*, and then
 *
 *     α r (φ − φ*) + α reach (Δp − ρ g·d + Δp_s/α_s − n*) + Σ β (φ − φ_other) + virtual mass = 0.
 *
 * Methods are collective.
 */
export class FaceBalance {
  /** The flux that each phase gains for a unit fall of the pressure across a face. */
  readonly mobilities: readonly Float64Array[];
  /** The same for the mixture. */
  readonly conductances: Float64Array;
  readonly system: PartialElimination;
  readonly pulls: PairPulls;
  private readonly rows: readonly Row[];
  /** reach / α_s, which turns a rise of the solids' pressure into a push on unit volume of them. */
  private readonly solidsReaches: Float64Array;

  constructor(private readonly mixture: Mixture) {
    const { faces, phases } = mixture;
    this.system = new PartialElimination(phases.length, faces.count);
    this.pulls = new PairPulls(mixture);
    this.mobilities = phases.map(() => faces.newArray());
    [this.conductances, this.solidsReaches] = [faces.newArray(), faces.newArray()];
    this.rows = phases.map((phase) => {
      const [resistances, grounds, start, inverseReaches] = [0, 1, 2, 3].map(() =>
        faces.newArray(),
      );
      inverseReaches.set(phase.faces.areaOverDistance.map((reach) => (reach > 0 ? 1 / reach : 0)));
      const held = [...inverseReaches.keys()].filter((face) => inverseReaches[face] === 0);
      return { phase, resistances, grounds, start, inverseReaches, held };
    });
  }

  /** r is inertia and `stiffness` times the diagonal: 0 if neighbours change alike, 1 if not at all. */
  prepare(stiffness: number): void {
    const { system, rows, mobilities, conductances } = this;
    const { faces, pairs, rate } = this.mixture;
    const { count } = faces;
    for (const { phase, resistances, grounds, held } of rows) {
      const { stiffnesses, inertias } = phase.interpolation.resistances;
      const cells = allocate(Float64Array, inertias.length);
      kernels.combine(cells, stiffness, stiffnesses, rate, inertias, cells.length);
      faces.interpolate(resistances, cells);
      release(cells);
      kernels.multiplyAndDot(grounds, phase.facePresences, resistances, count);
      for (const face of held) grounds[face] = HELD;
    }
    system.reset(rows.map(({ grounds }) => grounds));
    for (const { members, faceDrags, masses } of pairs) {
      system.link(...members, 1, faceDrags);
      if (masses) system.link(...members, rate, masses.faces);
    }
    system.factor();

    this.respond(mobilities, () => faces.areaOverDistance);
    this.sum(conductances, mobilities);
  }

  /** Takes each flux from φ* to φ. `rises` are n*. */
  solve(rises: readonly Float64Array[]): void {
    const { faces, pressure, gravity, outlets, solids, phases, mesh } = this.mixture;
    const { inner, boundary } = mesh;
    const { count, areaOverDistance } = faces;
    const across = [inner.owner, inner.neighbour, inner.count] as const;
    const [falls, pushes] = [faces.newArray(), faces.newArray()];
    pressure.refreshHalo();
    kernels.subtractDifferences(falls, areaOverDistance, pressure.values, ...across);
    for (const f of faces.open) {
      const face = inner.count + f;
      falls[face] =
        areaOverDistance[face] * (pressure.values[boundary.owner[f]] - outlets.values[face]);
    }
    this.findSolidsReaches();

    this.rows.forEach(({ phase, grounds, start }, k) => {
      const { flux, facePresences, setting } = phase;
      kernels.combine(pushes, 1, rises[k], setting.density, gravity.works, count);
      kernels.multiplyAndDot(pushes, areaOverDistance, pushes, count);
      kernels.combine(pushes, 1, pushes, 1, falls, count);
      if (solids && phase.isGranular)
        kernels.subtractDifferences(pushes, this.solidsReaches, solids.pressure.values, ...across);
      copy(start, flux.values);
      kernels.multiplyAndDot(flux.values, grounds, start, count);
      kernels.addProduct(flux.values, 1, facePresences, pushes, count);
    });
    release(falls, pushes);
    const fluxes = phases.map(({ flux }) => flux.values);
    this.pulls.addAtFaces(fluxes);
    this.system.solve(fluxes);
    for (const { phase, start, held } of this.rows) {
      for (const face of held) phase.flux.values[face] = start[face];
      phase.flux.changed();
    }
  }

  /** Takes the present fluxes for φ*, as they are in balance already. */
  accept(): void {
    for (const { phase, start } of this.rows) copy(start, phase.flux.values);
  }

  /** Turns each n* into the n that goes with the present flux. */
  updateRises(rises: readonly Float64Array[]): void {
    const { count } = this.mixture.faces;
    this.rows.forEach(({ phase, resistances, start, inverseReaches }, k) => {
      kernels.combine(start, 1, start, -1, phase.flux.values, count);
      kernels.multiplyAndDot(start, resistances, start, count);
      kernels.addProduct(rises[k], 1, inverseReaches, start, count);
    });
  }

  /** Sets `out` to the flux that each phase gains for a unit fall of the solids' pressure. */
  findYields(out: readonly Float64Array[]): void {
    this.respond(out, (phase) => (phase.isGranular ? this.solidsReaches : undefined));
  }

  /** Sets `out` to the mixture's share in an array of each phase. */
  sum(out: Float64Array, parts: readonly Float64Array[]): void {
    clear(out);
    this.mixture.phases.forEach(({ facePresences }, k) =>
      kernels.addProduct(out, 1, facePresences, parts[k], out.length),
    );
  }

  /** Sets `out` to the fluxes that follow from a push on unit volume of each phase. */
  respond(out: readonly Float64Array[], pushOn: (phase: Phase) => Float64Array | undefined): void {
    this.mixture.phases.forEach((phase, k) => {
      const push = pushOn(phase);
      if (push) kernels.multiplyAndDot(out[k], phase.facePresences, push, push.length);
      else clear(out[k]);
    });
    this.system.solve(out);
  }

  private findSolidsReaches(): void {
    const { solids, faces, mesh } = this.mixture;
    if (!solids) return;
    // A fraction that is guessed too low must not make a small pressure a great push.
    const cells = mesh.newCellArray();
    for (let P = 0; P < mesh.cellCount; P++)
      cells[P] = Math.max(solids.presences[P], 0.5 * solids.felt[P]);
    solids.pressure.refreshHalo();
    mesh.exchange(cells);
    faces.interpolate(this.solidsReaches, cells);
    kernels.divideEach(this.solidsReaches, faces.areaOverDistance, this.solidsReaches, faces.count);
    release(cells);
  }
}
