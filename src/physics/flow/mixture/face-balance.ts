import {
  type Operand,
  assign,
  inCells,
  inCellsAndHalo,
  onFaces,
  onInnerFaces,
  release,
  withScratch,
} from '../../../fv/fields/formulas.js';
import { PartialElimination } from '../../../fv/phases/partial-elimination.js';
import { ExplicitExchange } from './explicit-exchange.js';
import type { MixturePhase } from './mixture-phase.js';
import type { Mixture } from './mixture.js';

/** The diagonal of a phase whose flux is given, which no drag can shift. */
const HELD = 1e100;

interface Row {
  readonly phase: MixturePhase;
  /** r, which resists a change of its flux, for unit volume of the phase [kg/(m³ s)]. */
  readonly resistances: Float64Array;
  /** φ*, the flux from which the present one departs. */
  readonly start: Float64Array;
  /** 1 / A, or 0 where the flux is given. */
  readonly distanceOverArea: Float64Array;
  readonly held: readonly number[];
}

/**
 * The momentum of all phases at each face, where pressure, weight and drag meet with nothing
 * interpolated. Momentum interpolation gives each phase a flux φ* under its last net pressure jump n*.
 * With A = |S|² / S·d, the drag R of pores and the drag β of each other phase,
 *
 *     α r (φ − φ*) + α A (Δp − ρ g·d + Δp_s/α_s − n*) + α R φ + Σ β (φ − φ_other) + virtual mass = 0.
 *
 * Methods are collective.
 */
export class FaceBalance {
  /** The flux that each phase gains for a unit fall of the pressure across a face. */
  readonly mobilities: readonly Float64Array[];
  /** The same for the mixture. */
  readonly conductances: Float64Array;
  readonly explicitExchange: ExplicitExchange;
  private readonly system: PartialElimination;
  private readonly rows: readonly Row[];
  /** A / α_s, which turns a jump of the solids' pressure into a force on unit volume of them. */
  private readonly solidsGradientFactor: Float64Array;

  constructor(private readonly mixture: Mixture) {
    const { faces, phases } = mixture;
    this.system = new PartialElimination(phases.length, faces.count);
    this.explicitExchange = new ExplicitExchange(mixture);
    this.mobilities = phases.map(() => faces.newArray());
    [this.conductances, this.solidsGradientFactor] = [faces.newArray(), faces.newArray()];
    this.rows = phases.map((phase) => {
      const [resistances, start, distanceOverArea] = [0, 1, 2].map(() => faces.newArray());
      distanceOverArea.set(phase.faces.areaOverDistance.map((A) => (A > 0 ? 1 / A : 0)));
      const held = [...distanceOverArea.keys()].filter((face) => distanceOverArea[face] === 0);
      return { phase, resistances, start, distanceOverArea, held };
    });
  }

  /** r is inertia, and `share` of the diagonal: 0 if neighbours change alike, 1 if not at all. */
  prepare(share: number): void {
    const { system, rows, mobilities } = this;
    const { mesh, faces, pairs, rate, pores, continuity } = this.mixture;
    rows.forEach(({ phase, resistances: r, held }, k) => {
      const isUniform = share === 0 && !pores && !phase.variableDensity;
      if (!isUniform) {
        const { diagonals, inertias } = phase.interpolation.resistances;
        const cells = mesh.newCellArray();
        inCellsAndHalo(mesh)`${cells} = ${share} * ${diagonals} + ${rate} * ${inertias}`;
        phase.interpolation.faces.interpolate(r, cells);
        release(cells);
      }
      onFaces(mesh)`${r} = ${isUniform ? rate * phase.inertia : r};
        ${system.diagonals[k]} = ${phase.faceFraction} * (${r} + ${phase.poreDrag?.faces ?? 0})`;
      for (const face of held) system.diagonals[k][face] = HELD;
    });
    system.factor(
      pairs.map((pair) => pair.atFaces),
      rate,
    );
    withScratch(() =>
      this.respond(mobilities, (phase) => this.pushOn(phase, faces.areaOverDistance)),
    );
    continuity.sum(this.conductances, mobilities);
  }

  /** Takes each flux from φ* to φ. `jumps` are n*. */
  solve(jumps: readonly Float64Array[]): void {
    const { faces, weights, phases, mesh } = this.mixture;
    const A = faces.areaOverDistance;
    withScratch(() => {
      const [ofFluid, ofSolids] = [this.pressureFalls(), this.solidsPressureFalls()];
      this.rows.forEach(({ phase, resistances: r, start, held }, k) => {
        const {
          faceFraction: alpha,
          flux: { values: phi },
        } = phase;
        onFaces(mesh)`${start} = ${phi};
          ${phi} = ${alpha} * (${r} * ${phi} + ${A} * (${jumps[k]} + ${weights.atFaces[k]} + ${this.pushOn(phase, ofFluid)}) + ${phase.isGranular ? ofSolids : 0})`;
        for (const face of held) phi[face] = HELD * start[face];
      });
    });
    const fluxes = phases.map(({ flux }) => flux.values);
    this.explicitExchange.addAtFaces(fluxes);
    this.system.solve(fluxes);
    for (const { phase, start, held } of this.rows) {
      for (const face of held) phase.flux.values[face] = start[face];
      phase.flux.changed();
    }
  }

  /** Takes the present fluxes for φ*, as they are in balance already. */
  accept(): void {
    for (const { phase, start } of this.rows) assign(start, phase.flux.values);
  }

  /** Turns each n* into the n that goes with the present flux. */
  updateJumps(jumps: readonly Float64Array[]): void {
    this.rows.forEach(({ phase, resistances: r, start, distanceOverArea }, k) => {
      onFaces(
        phase.mesh,
      )`${jumps[k]} += ${distanceOverArea} * ${r} * (${start} - ${phase.flux.values})`;
    });
  }

  /** Sets `out` to the flux that each phase gains for a unit fall of the solids' pressure. */
  findSolidsMobilities(out: readonly Float64Array[]): void {
    this.respond(out, (phase) => (phase.isGranular ? this.solidsGradientFactor : 0));
  }

  /** Sets `out` to the fluxes that follow from a force on unit volume of each phase, times the faces' areas. */
  respond(out: readonly Float64Array[], forceOn: (phase: MixturePhase) => Operand): void {
    const { mesh, phases } = this.mixture;
    phases.forEach(
      (phase, k) => onFaces(mesh)`${out[k]} = ${phase.faceFraction} * ${forceOn(phase)}`,
    );
    this.system.solve(out);
  }

  /** What unit volume of a phase feels of the pressure's `push`. That is all of it, unless the formulation says otherwise. */
  private pushOn(phase: MixturePhase, push: Float64Array): Float64Array {
    const { formulation, phases, faces, mesh } = this.mixture;
    const share = formulation?.pressureShares?.[phases.indexOf(phase)];
    if (!share) return push;
    const own = faces.newArray();
    onFaces(mesh)`${own} = ${push} * ${share} / ${phase.faceFraction}`;
    return own;
  }

  /** A new array of −Δp. */
  private pressureFalls(): Float64Array {
    const { mesh, faces, pressure, openPressures } = this.mixture;
    const [falls, p] = [faces.newArray(), pressure.values];
    pressure.refreshHalo();
    onInnerFaces(mesh)`${falls} = ${faces.atOwner(p)} - ${faces.atNeighbour(p)}`;
    for (const f of faces.open)
      falls[mesh.inner.count + f] = p[mesh.boundary.owner[f]] - openPressures.values[f];
    return falls;
  }

  /** A new array of −A Δp_s / α_s. */
  private solidsPressureFalls(): Operand {
    const { solids, faces, mesh } = this.mixture;
    if (!solids) return 0;
    const [falls, fraction, factor, p] = [
      faces.newArray(),
      mesh.newCellArray(),
      this.solidsGradientFactor,
      solids.pressure.values,
    ];
    // A fraction that is guessed too low must not make a small pressure a great force.
    inCells(
      mesh,
    )`${fraction} = max(${solids.regularisedFraction}, 0.5 * ${solids.packingFraction})`;
    solids.pressure.refreshHalo();
    mesh.exchange(fraction);
    faces.interpolate(factor, fraction);
    onFaces(
      mesh,
    )`${factor} = ${faces.areaOverDistance} / ${factor}; ${falls} = ${factor} * (${faces.atOwner(p)} - ${faces.atNeighbour(p)})`;
    return falls;
  }
}
