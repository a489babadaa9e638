import { FaceFlux } from '../../../fv/fields/face-flux.js';
import { assign, onFaces, withScratch, inCells } from '../../../fv/fields/formulas.js';
import type { Correction } from './correction.js';
import type { CoupledMatrix } from './coupled-matrix.js';
import type { MixturePhase } from './mixture-phase.js';
import type { Mixture } from './mixture.js';

/** No iteration moves a fraction by more than this share of its distance from the nearer bound. */
const BOLDEST = 0.5;
/**
 * The rows are a poor model far from the solution, and at a sharp interface. So they count only
 * below this residual, and until an iteration with them leaves more than this share of it.
 */
const TRUSTED = { residual: 0.01, share: 0.5 };

/**
 * The rows and columns that make the fractions unknowns of the block system, for each moving phase
 * but the first. They hold how the fluxes answer to both pressures, how the grains' pressure follows
 * their fraction, and how drag does. Methods are collective.
 */
export class FractionRows {
  /** The volume of each that a cell lacks [m³/s]. */
  readonly residuals: readonly Float64Array[];
  /** The change of a fraction for a unit unknown, which is a speed. */
  unit = 1;
  private readonly phases: readonly MixturePhase[];
  /** As of the last measurement in this step. */
  private trust = { isHeld: false, isLost: false, residual: Infinity };

  constructor(
    private readonly mixture: Mixture,
    private readonly correction: Correction,
  ) {
    this.phases = mixture.moving.slice(1);
    this.residuals = this.phases.map(() => mixture.mesh.newCellArray());
  }

  get count(): number {
    return this.phases.length;
  }

  /** The phases whose rows count in this iteration. */
  get balanced(): readonly MixturePhase[] {
    return this.trust.isHeld ? this.phases : [];
  }

  /** Takes the `residual` of the other equations. */
  observe(residual: number, isFirst: boolean): void {
    const last = this.trust;
    const isSlow = last.isHeld && residual > TRUSTED.share * last.residual;
    const isLost = !isFirst && (last.isLost || isSlow);
    this.trust = { isHeld: !isLost && residual < TRUSTED.residual, isLost, residual };
    if (this.trust.isHeld) this.measure();
    else for (const residual of this.residuals) assign(residual, 0);
  }

  couple(matrix: CoupledMatrix): void {
    const { mesh, rate, volumes, startingCourantRate, phases: all } = this.mixture;
    const { area } = matrix.units;
    const first = all.length * mesh.dimensions;
    this.unit = (area * mesh.totalCells) / ((rate + startingCourantRate) * this.correction.volume);
    const storage = this.trust.isHeld ? rate : rate + startingCourantRate;
    for (let row = first; row < first + this.count; row++) {
      for (let P = 0; P < mesh.cellCount; P++)
        matrix.add(P, row, row, (storage * volumes[P] * this.unit) / area);
    }
    if (!this.trust.isHeld) return;
    this.phases.forEach((phase, k) => this.addDrag(matrix, phase, first + k));
    this.phases.forEach((phase, k) => this.addConvection(matrix, phase, first + k));
    withScratch(() => this.addPressures(matrix, first));
  }

  /** `find` sets the change of one of the fractions. */
  apply(find: (change: Float64Array, k: number) => void): void {
    const { mesh, solids, phases } = this.mixture;
    const carrier = phases[0].fraction.values;
    this.balanced.forEach((phase, k) => {
      const [change, own] = [this.residuals[k], phase.fraction.values];
      find(change, k);
      const grains = phase.isGranular ? solids : undefined;
      for (let P = 0; P < mesh.cellCount; P++) {
        const [packingFraction, most] = grains
          ? [grains.packingFraction[P], grains.setting.packingLimit]
          : [own[P], own[P] + carrier[P]];
        const room = BOLDEST * Math.min(packingFraction, most - packingFraction);
        const step = Math.max(-room, Math.min(change[P], room));
        own[P] += step;
        carrier[P] -= step;
        if (grains) grains.packingFraction[P] += step;
      }
    });
  }

  /** Each fraction solves its equation for the fluxes that last moved it, so only their change is left over. */
  private measure(): void {
    const { mesh, solids, rate, volumes } = this.mixture;
    withScratch(() => {
      const change = new FaceFlux(mesh);
      this.phases.forEach((phase, k) => {
        const { amount, faceFraction, isGranular } = phase;
        this.correction.fractions.findChangeOfFlux(change.values, phase);
        onFaces(mesh)`${change.values} *= ${faceFraction}`;
        change.changed();
        // The grains' pressure is taken at a fraction that is only near theirs.
        const [packed, whole] =
          solids && isGranular ? [solids.packingFraction, solids.regularisedFraction] : [1, 1];
        inCells(
          mesh,
        )`${this.residuals[k]} = ${rate} * ${volumes} * ${amount} * (1 - ${packed} / ${whole}) - ${change.netOutflows()}`;
      });
    });
  }

  /** Upwinded. In a long step it outweighs storage. */
  private addConvection(matrix: CoupledMatrix, { flux }: MixturePhase, row: number): void {
    const { inner, boundary, cellCount } = this.mixture.mesh;
    const scale = this.unit / matrix.units.area;
    for (let f = 0; f < inner.count; f++) {
      const [out, back] = [
        scale * Math.max(0, flux.values[f]),
        scale * Math.max(0, -flux.values[f]),
      ];
      matrix.addAcross(f, row, row, -back, -out);
      matrix.add(inner.owner[f], row, row, out);
      if (inner.neighbour[f] < cellCount) matrix.add(inner.neighbour[f], row, row, back);
    }
    boundary.owner.forEach((P, f) =>
      matrix.add(P, row, row, scale * Math.max(0, flux.boundary[f])),
    );
  }

  /** On unit volume of a phase, drag is in proportion to the other's fraction. */
  private addDrag(matrix: CoupledMatrix, changed: MixturePhase, column: number): void {
    const { mesh, phases, pairs, volumes } = this.mixture;
    const scale = this.unit / matrix.units.diagonal;
    for (const {
      members,
      inCells: { drag },
    } of pairs) {
      for (const [k, l] of [members, members.toReversed()]) {
        const sign = Number(phases[l] === changed) - Number(l === 0);
        const [own, other] = [phases[k].velocity.values, phases[l].velocity.values];
        for (let axis = 0; sign !== 0 && axis < mesh.dimensions; axis++) {
          for (let P = 0; P < mesh.cellCount; P++) {
            const force = volumes[P] * drag[P] * (own[axis][P] - other[axis][P]);
            const slope = force / Math.max(phases[l].regularisedFraction[P], 0.01);
            matrix.add(P, k * mesh.dimensions + axis, column, sign * scale * slope);
          }
        }
      }
    }
  }

  private addPressures(matrix: CoupledMatrix, first: number): void {
    const { mesh, faces, phases: all, solids } = this.mixture;
    const { faces: balance } = this.correction;
    const { diagonal: unit, area } = matrix.units;
    const p = matrix.size - 1;
    const conductances = faces.newArray();
    const addFlux = (
      row: number,
      parts: readonly Float64Array[],
      column: number,
      scale: number,
      slopes?: Float64Array,
    ): void => {
      const phase = this.phases[row - first];
      if (row === p) this.mixture.continuity.sum(conductances, parts);
      else onFaces(mesh)`${conductances} = ${phase.faceFraction} * ${parts[all.indexOf(phase)]}`;
      this.addDiffusion(matrix, row, column, scale, conductances, slopes);
    };
    for (let row = first; row < p; row++) addFlux(row, balance.mobilities, p, unit / area ** 2);
    if (!solids) return;

    const solidsMobilities = all.map(() => faces.newArray());
    const moduli = mesh.newCellArray();
    balance.findSolidsMobilities(solidsMobilities);
    moduli.set(solids.moduli);
    mesh.exchange(moduli);
    for (const grains of solids.phases) {
      const column = first + this.phases.indexOf(grains);
      for (let row = first; row <= p; row++)
        addFlux(row, solidsMobilities, column, this.unit / area, moduli);
      for (const pushed of solids.phases) this.addPush(matrix, pushed, column, moduli);
    }
  }

  /** −∇·(conductance ∇(slope × the unknown)) */
  private addDiffusion(
    matrix: CoupledMatrix,
    row: number,
    column: number,
    scale: number,
    conductances: Float64Array,
    slopes?: Float64Array,
  ): void {
    const { mesh, faces } = this.mixture;
    const { inner, boundary, cellCount } = mesh;
    for (let f = 0; f < inner.count; f++) {
      const [P, N] = [inner.owner[f], inner.neighbour[f]];
      const [own, other] = [P, N].map((cell) => scale * conductances[f] * (slopes?.[cell] ?? 1));
      matrix.addAcross(f, row, column, -other, -own);
      matrix.add(P, row, column, own);
      if (N < cellCount) matrix.add(N, row, column, other);
    }
    for (const f of slopes ? [] : faces.open)
      matrix.add(boundary.owner[f], row, column, scale * conductances[inner.count + f]);
  }

  /** A granular phase's share of the gradient of their pressure. */
  private addPush(
    matrix: CoupledMatrix,
    phase: MixturePhase,
    column: number,
    moduli: Float64Array,
  ): void {
    const { mesh, faces, phases, solids } = this.mixture;
    const areas = faces.areas();
    const { inner, cellCount, dimensions } = mesh;
    const [shares] = faces.inner;
    const scale = this.unit / matrix.units.diagonal;
    const sums = faces.newArray();
    faces.interpolate(sums, solids?.regularisedFraction ?? phase.regularisedFraction);
    for (let f = 0; f < inner.count; f++) {
      const [P, N] = [inner.owner[f], inner.neighbour[f]];
      for (let axis = 0; axis < dimensions; axis++) {
        const row = phases.indexOf(phase) * dimensions + axis;
        const push = (scale * areas[3 * f + axis]) / sums[f];
        const onOwner = shares[f] * push * phase.regularisedFraction[P];
        const onNeighbour = (shares[f] - 1) * push * phase.regularisedFraction[N];
        matrix.addAcross(f, row, column, onOwner * moduli[N], onNeighbour * moduli[P]);
        matrix.add(P, row, column, -onOwner * moduli[P]);
        if (N < cellCount) matrix.add(N, row, column, -onNeighbour * moduli[N]);
      }
    }
  }
}
