import { exactly, type Interval } from '../expression/interval.js';
import type { Quantity } from '../expression/quantity.js';
import type { Simplex } from '../mesh/shapes.js';
import { Elements, rangesOf } from './elements.js';
import type { ScalarField } from './fields/scalar-field.js';
import { quantityAt, type Property, type Sites } from './property.js';
import { adaptiveRule, type Density, type Rule } from './simplex-rule.js';

/**
 * A value is sharp in an element if it may change there by the first share of its largest size. If
 * it is anywhere, its tails count too, down to the second.
 */
const [SHARP, TAIL] = [0.25, 1e-3];
/** Where a value bends by less than this share of its change, the centre errs by a third of that. */
const BEND = 0.02;
/**
 * The mesh resolves a value that nowhere bends by this share of its largest size, as five cells do
 * half a wave. The centres then serve everywhere, so that such meshes converge at one order.
 */
const RESOLVED_BEND = 0.05;
/** The error that is allowed in a simplex, as a share of the mean integral over a sharp element. */
const TOLERANCE = 3e-3;
/** The errors of a few elements do not cancel, so they are held to the tolerance of this many. */
const LEAST_COUNT = 20;
const MOST_ROUNDS = 8;
/** The search for a sharp place gives up after this many boxes for each element. */
const BOXES_AN_ELEMENT = 0.25;

interface Steep {
  readonly i: number;
  readonly density: Density;
  readonly simplices: readonly Simplex[];
  /** How much the value may change in it. */
  readonly width: number;
  readonly isSharp: boolean;
}

const formulasOf = ({ quantity, pieces }: Property): Quantity[] =>
  (pieces?.properties.map((piece) => piece.quantity) ?? [quantity]).filter(
    (formula): formula is Quantity => formula?.variesInSpace === true,
  );

const widthOf = ({ low, high }: Interval): number => high - low;

/**
 * Points that integrate some values over those cells or faces where they vary sharply. Everywhere
 * else the centre alone is second order, and nothing is stored.
 */
export class Quadrature {
  private rules = new Map<number, Rule>();
  private time = NaN;
  /** A copy of the centres, in which a point takes the place of its element's. */
  private points?: Float64Array;

  private constructor(
    private readonly field: ScalarField,
    private readonly elements: Elements,
    private readonly properties: readonly Property[],
    private readonly followsJumps: boolean,
  ) {}

  /** Over the faces of a patch, or else the cells. Left out if nothing varies in space. */
  static of(
    field: ScalarField,
    properties: readonly Property[],
    patch?: number,
    /** Cuts elements at jumps, which costs more and is exact for a plane. */
    followsJumps = false,
  ): Quadrature | undefined {
    const { mesh } = field;
    const varying = properties.filter((property) => formulasOf(property).length > 0);
    if (!mesh.shapes || varying.length === 0) return undefined;
    return new Quadrature(field, new Elements(mesh, mesh.shapes, patch), varying, followsJumps);
  }

  /** Brings the points to `time`, and returns the elements that have any. Collective. */
  refine(time: number): Iterable<number> {
    const { properties } = this;
    if (
      Number.isNaN(this.time) ||
      (time !== this.time && properties.some((part) => part.variesInTime))
    ) {
      this.time = time;
      this.rules = new Map(
        properties.toReversed().flatMap((property) => [...this.rulesFor(property)]),
      );
    }
    return this.rules.keys();
  }

  /** Visits the points of element i, each as site i of some sites. */
  forEachPoint(i: number, sites: Sites, visit: (point: Sites, weight: number) => void): void {
    const centres = (this.points ??= this.elements.centres.slice());
    const { points } = this.rules.get(i) as Rule;
    const moved = { ...sites, points: centres };
    for (let k = 0; k < points.length; k += 4) {
      for (let axis = 0; axis < 3; axis++) centres[3 * i + axis] = points[k + axis];
      visit(moved, points[k + 3]);
    }
  }

  private rulesFor(property: Property): Map<number, Rule> {
    const { elements } = this;
    const { comm } = this.field.mesh;
    const rules = new Map<number, Rule>();
    // A thin sample gives the size of a smooth value, and too small a size only widens the search.
    const sample = this.rangeOf(property, Math.ceil((elements.end - elements.start) / 1000));
    if (!comm.max(Number(this.mayBeSharp(property, levelsOf(sample).scale)))) return rules;

    const own = this.rangeOf(property, 1);
    const { base, scale } = levelsOf({ low: comm.min(own.low), high: comm.max(own.high) });
    const steep = this.steepElements(property, base, scale);
    const sharp = steep.filter(({ isSharp }) => isSharp);
    const count = Math.max(LEAST_COUNT, comm.sum(sharp.length));
    const totalOf = (meanIn: (element: Steep) => number): number =>
      comm.sum(sharp.reduce((sum, element) => sum + elements.size(element.i) * meanIn(element), 0));

    // The integral is not known until it is found, so the tolerance starts from a bound on it.
    let total = totalOf(({ width }) => (width < Infinity ? width : scale));
    for (let round = 0; total > 0 && round < MOST_ROUNDS; round++) {
      for (const { i, density, simplices, width } of steep)
        rules.set(
          i,
          adaptiveRule(
            density,
            simplices,
            width,
            (TOLERANCE * total) / (count * elements.size(i)),
            this.followsJumps,
          ),
        );
      const found = totalOf(({ i }) => Math.abs((rules.get(i) as Rule).mean - base));
      if (!(found < total / 2)) break;
      total = Math.max(found, total / 100);
    }
    return rules;
  }

  /** A formula as it is in element i. */
  private densityOf(formula: Quantity, i: number): Density {
    const [t, T] = [this.time, this.field.values[this.elements.cellOf(i)]];
    return {
      at: (x, y, z) => formula.at(x, y, z, t, T),
      enclose(box) {
        const { x, y, z } = rangesOf(box);
        return formula.enclose({ x, y, z, t: exactly(t), T: exactly(T) });
      },
    };
  }

  private atCentre(property: Property, i: number): number {
    const { centres } = this.elements;
    const T = this.field.values[this.elements.cellOf(i)];
    return (
      quantityAt(property, i)?.at(
        centres[3 * i],
        centres[3 * i + 1],
        centres[3 * i + 2],
        this.time,
        T,
      ) ?? 0
    );
  }

  private rangeOf(property: Property, stride: number): Interval {
    let [low, high] = [Infinity, -Infinity];
    for (let i = this.elements.start; i < this.elements.end; i += stride) {
      const value = this.atCentre(property, i);
      if (!Number.isFinite(value)) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return { low, high };
  }

  /** Bisects the rank's whole region, which settles a smooth value without a look at each element. */
  private mayBeSharp(property: Property, scale: number): boolean {
    const { start, end } = this.elements;
    if (start === end) return false;
    const { box: whole, spacing } = this.elements.region();
    let budget = BOXES_AN_ELEMENT * (end - start);
    const isSharpIn = (density: Density, box: Float64Array): boolean => {
      if (widthOf(density.enclose(box)) <= 0.5 * SHARP * scale) return false;
      const lengths = [0, 1, 2].map((axis) => box[3 + axis] - box[axis]);
      const axis = lengths.indexOf(Math.max(...lengths));
      if (--budget < 0 || !(lengths[axis] > spacing)) return true;
      const middle = box[axis] + 0.5 * lengths[axis];
      return (
        isSharpIn(density, box.with(3 + axis, middle)) || isSharpIn(density, box.with(axis, middle))
      );
    };
    return formulasOf(property).some((formula) => isSharpIn(this.densityOf(formula, start), whole));
  }

  /** Those over which the value may change by a good share of its size there, and not just linearly. */
  private steepElements(property: Property, base: number, scale: number): Steep[] {
    const { elements } = this;
    const formulas = formulasOf(property);
    const steep: Steep[] = [];
    for (const { start, end, box: shared } of elements.groups()) {
      if (
        formulas.every(
          (formula) => widthOf(this.densityOf(formula, start).enclose(shared)) <= TAIL * scale,
        )
      )
        continue;
      for (let i = start; i < end; i++) {
        const formula = quantityAt(property, i);
        if (!formula?.variesInSpace) continue;
        const [density, box] = [this.densityOf(formula, i), elements.boxOf(i)];
        const bounds = density.enclose(box);
        const width = widthOf(bounds);
        const size = Math.min(scale, Math.abs(this.atCentre(property, i) - base));
        if (width <= Math.max(SHARP * size, TAIL * scale)) continue;
        const { spread, bend } = sampleOver(density, box);
        // Bounds much wider than the samples may hide a peak between them.
        const hidden = bounds.mayJump ? Infinity : width - 3 * spread;
        if (hidden < 0 && bend < BEND * spread) continue;
        const isResolved = hidden < SHARP * scale && bend < RESOLVED_BEND * scale;
        const isSharp = width > SHARP * scale && !isResolved;
        steep.push({ i, density, width, isSharp, simplices: elements.simplices(i) });
      }
    }
    return steep;
  }
}

/** A value counts from the nearest that it comes to zero, since a temperature may vary little beside its size. */
function levelsOf({ low, high }: Interval): { base: number; scale: number } {
  const base = Math.min(high, Math.max(low, 0));
  return { base, scale: Math.max(high - base, base - low) };
}

/** The range of 27 samples of a box, and the furthest that one lies from the mean of the two beside it. */
function sampleOver(density: Density, box: Float64Array): { spread: number; bend: number } {
  const placeOf = (k: number, axis: number): number =>
    box[axis] + 0.5 * (Math.floor(k / 3 ** axis) % 3) * (box[3 + axis] - box[axis]);
  const values = Array.from({ length: 27 }, (_, k) =>
    density.at(placeOf(k, 0), placeOf(k, 1), placeOf(k, 2)),
  );
  const spread = Math.max(...values) - Math.min(...values);
  const bendAt = (k: number, step: number): number =>
    Math.floor(k / step) % 3 === 1
      ? Math.abs(0.5 * (values[k - step] + values[k + step]) - values[k])
      : 0;
  const bend = Math.max(...values.flatMap((_, k) => [1, 3, 9].map((step) => bendAt(k, step))));
  return { spread, bend };
}
