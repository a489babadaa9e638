import { release } from '../kernels/arena.js';
import { clear } from '../kernels/kernels.js';
import type { Archive } from '../support/archive.js';
import type { BoundaryRelations } from './boundary-conditions.js';
import type { FaceFlux } from './fields/face-flux.js';
import type { ScalarField } from './fields/scalar-field.js';
import type { Term } from './terms/term.js';

export type Range = readonly [low: number, high: number];

/** A cell's net outflow below this share of its throughflow is the error of integrating the flow. */
const SOLENOIDAL = 1e-3;
/** Stands for no value at all, which JSON could not store as an infinity. */
const EMPTY: Range = [Number.MAX_VALUE, -Number.MAX_VALUE];

const hull = (a: Range, b: Range): Range => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];

export interface BoundsParts {
  readonly diffusion: { readonly time: number; readonly relations: BoundaryRelations };
  readonly flux?: FaceFlux;
  /** The terms that add to the field inside the cells. */
  readonly sources: readonly Term[];
  /** Whether the divergence of the flux concentrates or dilutes the field. */
  readonly isCompressible?: boolean;
  /** How far other terms than these may take it beyond its range. */
  readonly margin?: { readonly value: number };
}

/**
 * The range to which the maximum principle holds a transported scalar: that of its initial and
 * boundary values, and of the cells that a source or a given flux pushes beyond those. Collective.
 */
export class Bounds {
  /** What earlier times have shown of the given values, and of the cells that are pushed. */
  private past = { given: EMPTY, pushed: EMPTY };
  private present = this.past;
  private known = { version: -1, time: NaN };
  private hasStepped = false;

  constructor(
    private readonly field: ScalarField,
    private readonly parts: BoundsParts,
  ) {}

  /** Counts the present field as given, as a transient run's first is. */
  admitField(): void {
    this.past = { ...this.past, given: hull(this.past.given, this.field.extremes()) };
    this.known.version = -1;
  }

  /** Needs the terms to be up to date. */
  range(): Range {
    const { known, field } = this;
    const { time } = this.parts.diffusion;
    if (known.version !== field.version || known.time !== time) this.measure();
    const { given, pushed } = this.present;
    if (given[0] > given[1]) return [Math.min(0, pushed[0]), Math.max(0, pushed[1])];
    // A bound that followed a pushed cell closely would clip its peak, so it keeps as far again.
    const margin = this.parts.margin?.value ?? 0;
    const low = Math.min(given[0], 2 * pushed[0] - given[0]) - margin;
    const high = Math.max(given[1], 2 * pushed[1] - given[1]) + margin;
    // A scalar that only decays keeps its sign.
    const [least, most] = hull(given, pushed);
    return [least >= 0 ? Math.max(0, low) : low, most <= 0 ? Math.min(0, high) : high];
  }

  /** That of the given values at the last `commit`, with no end on a side that anything has pushed. */
  firmRange(): Range {
    const { given, pushed } = this.past;
    return [
      pushed[0] < EMPTY[0] ? -Infinity : given[0],
      pushed[1] > EMPTY[1] ? Infinity : given[1],
    ];
  }

  /** Ends a time step that stands. */
  commit(): void {
    this.range();
    this.past = this.present;
    this.hasStepped = true;
  }

  /** Call after the field's own `persist`. A checkpoint that has no bounds takes them from it. */
  persist(archive: Archive): void {
    const name = `bounds.${this.field.name}`;
    const own = this.past;
    this.past = archive.value(name, own);
    if (this.past === own && !this.hasStepped) this.admitField();
    this.known.version = -1;
  }

  private measure(): void {
    const { field, past } = this;
    const { diffusion, flux } = this.parts;
    const { time } = diffusion;
    const { mesh, values, conditions } = field;
    const { patches, owner, centres } = mesh.boundary;
    const { a, c } = diffusion.relations;
    let [[low, high], [lowest, highest]] = [past.given, past.pushed];
    const push = (cell: number, inflow: number): void => {
      if (inflow < 0) lowest = Math.min(lowest, values[cell]);
      if (inflow > 0) highest = Math.max(highest, values[cell]);
    };
    const sites = { points: centres, time };
    patches.forEach(({ start, end }, k) => {
      for (let f = start; f < end; f++) {
        const brought =
          flux && flux.boundary[f] < 0 ? conditions[k].entering?.(sites, f) : undefined;
        const level = brought ?? (a[f] > 0 ? c[f] / a[f] : undefined);
        if (level === undefined) push(owner[f], c[f]);
        else [low, high] = [Math.min(low, level), Math.max(high, level)];
      }
    });
    this.forEachSource(push);
    const { comm } = mesh;
    this.present = {
      given: [comm.min(low), comm.max(high)],
      pushed: [comm.min(lowest), comm.max(highest)],
    };
    this.known = { version: field.version, time };
  }

  private forEachSource(visit: (cell: number, inflow: number) => void): void {
    const { mesh, values } = this.field;
    const { sources, flux, isCompressible } = this.parts;
    const scratch = mesh.newCellArray();
    for (const source of sources) source.addTo(scratch, 1);
    for (let P = 0; P < mesh.cellCount; P++) if (scratch[P] !== 0) visit(P, scratch[P]);
    if (flux && isCompressible) {
      clear(scratch);
      flux.findThroughflows(scratch);
      const outflows = flux.netOutflows();
      for (let P = 0; P < mesh.cellCount; P++)
        if (Math.abs(outflows[P]) > SOLENOIDAL * scratch[P]) visit(P, -outflows[P] * values[P]);
    }
    release(scratch);
  }
}

/** A flux may take up this many times its cell's room to a bound, times its conductance. */
export const ROOM_FOR_DIFFUSION = 4;

/** The part of `change`, a rise in a cell at `value`, that the range allows a diffusive flux. */
export function allowedChange(change: number, value: number, [low, high]: Range): number {
  const room = ROOM_FOR_DIFFUSION * Math.max(0, change > 0 ? high - value : value - low);
  return Math.sign(change) * Math.min(Math.abs(change), room);
}
