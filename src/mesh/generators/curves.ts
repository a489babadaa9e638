import { SettingError, type KeyPath } from '../../support/errors.js';
import { formatNumber } from '../../support/format.js';
import { ORIGIN, angleAbout, between, cross, distance, inner, minus } from '../vector-algebra.js';
import { norm, plus, rotate, times, unit, type Vector } from '../vector-algebra.js';

export interface Curve {
  readonly length: number;
  /** Given for an arc. */
  readonly centre?: Vector;
  /** The point at this fraction of the length. */
  at(fraction: number): Vector;
}

/** The sine below which three points count as being in line. */
const IN_LINE = 1e-9;
/** Lets the ends of an arc be typed to three digits, as 0.707 is. */
export const RADIUS_TOLERANCE = 2e-3;
/** The chords by which the length of one span of a spline is measured. */
const CHORDS_A_SPAN = 64;

export function reverse(curve: Curve): Curve {
  return { ...curve, at: (fraction) => curve.at(1 - fraction) };
}

export function line(start: Vector, end: Vector): Curve {
  return { length: distance(start, end), at: (fraction) => between(start, end, fraction) };
}

export function arcThrough(start: Vector, middle: Vector, end: Vector, key: KeyPath): Curve {
  const a = minus(middle, start);
  const b = minus(end, start);
  const normal = cross(a, b);
  if (!(norm(normal) > IN_LINE * norm(a) * norm(b))) {
    const remedy = 'Move it, or remove the edge to leave it straight.';
    throw new SettingError(key, `This point is in line with the ends of the arc. ${remedy}`);
  }
  const towards = cross(minus(times(inner(a, a), b), times(inner(b, b), a)), normal);
  const centre = plus(start, times(0.5 / inner(normal, normal), towards));
  return arc(start, end, centre, unit(normal));
}

/** The shorter way round. */
export function arcAbout(start: Vector, centre: Vector, end: Vector, key: KeyPath): Curve {
  const radii = [distance(start, centre), distance(end, centre)];
  if (Math.abs(radii[0] - radii[1]) > RADIUS_TOLERANCE * radii[0]) {
    const shown = radii.map((radius) => formatNumber(radius)).join(' and ');
    const problem = `The ends of the arc are ${shown} from this centre.`;
    throw new SettingError(key, `${problem} Put them at the same distance.`);
  }
  const normal = cross(minus(start, centre), minus(end, centre));
  if (!(norm(normal) > IN_LINE * radii[0] * radii[1])) {
    const remedy = 'Give a point on it with "through" instead.';
    throw new SettingError(key, `A half circle could go either way round its centre. ${remedy}`);
  }
  return arc(start, end, centre, unit(normal));
}

/** Anticlockwise about `axis`. The radius changes evenly, so that both ends are met exactly. */
function arc(start: Vector, end: Vector, centre: Vector, axis: Vector): Curve {
  const from = minus(start, centre);
  const to = minus(end, centre);
  const angle = (angleAbout(axis, from, to) + 2 * Math.PI) % (2 * Math.PI);
  const growth = norm(to) / norm(from) - 1;
  return {
    centre,
    length: angle * norm(from) * (1 + growth / 2),
    at(fraction) {
      const spoke = rotate(from, axis, fraction * angle);
      return plus(centre, times(1 + fraction * growth, spoke));
    },
  };
}

export function polyline(knots: readonly Vector[], key: KeyPath): Curve {
  const spans = measureSpans(knots, key).length;
  return byLength(spans, 1, (span, s) => between(knots[span], knots[span + 1], s));
}

/** The natural cubic spline, with the distance from knot to knot as its parameter. */
export function spline(knots: readonly Vector[], key: KeyPath): Curve {
  const widths = measureSpans(knots, key);
  const bends = secondDerivatives(knots, widths);
  return byLength(widths.length, CHORDS_A_SPAN, (span, s) => {
    const bend = plus(times(2 - s, bends[span]), times(1 + s, bends[span + 1]));
    const sag = times((s * (1 - s) * widths[span] ** 2) / 6, bend);
    return minus(between(knots[span], knots[span + 1], s), sag);
  });
}

function measureSpans(knots: readonly Vector[], key: KeyPath): number[] {
  const widths = knots.slice(1).map((knot, span) => distance(knot, knots[span]));
  if (widths.includes(0)) {
    const remedy = 'List each point once, and leave out the two vertices.';
    throw new SettingError(key, `Two points in a row are at the same place. ${remedy}`);
  }
  return widths;
}

/** Solves the spline's tridiagonal system by the Thomas algorithm. Both ends have no curvature. */
function secondDerivatives(knots: readonly Vector[], widths: readonly number[]): Vector[] {
  const gradients = widths.map((width, span) =>
    times(1 / width, minus(knots[span + 1], knots[span])),
  );
  const bends = knots.map(() => ORIGIN);
  const upper = knots.map(() => 0);
  for (let k = 1; k < widths.length; k++) {
    const pivot = 2 * (widths[k - 1] + widths[k]) - widths[k - 1] * upper[k - 1];
    const kink = times(6, minus(gradients[k], gradients[k - 1]));
    upper[k] = widths[k] / pivot;
    bends[k] = times(1 / pivot, minus(kink, times(widths[k - 1], bends[k - 1])));
  }
  for (let k = widths.length - 1; k > 0; k--) {
    bends[k] = minus(bends[k], times(upper[k], bends[k + 1]));
  }
  return bends;
}

/** A curve of several spans, each traced as s goes from 0 to 1, and measured by its chords. */
function byLength(
  spans: number,
  chordsASpan: number,
  pointOn: (span: number, s: number) => Vector,
): Curve {
  const along = (chord: number, share: number): Vector =>
    pointOn(Math.floor(chord / chordsASpan), ((chord % chordsASpan) + share) / chordsASpan);
  const chords = spans * chordsASpan;
  const covered = [0];
  for (let chord = 0; chord < chords; chord++) {
    covered.push(covered[chord] + distance(along(chord, 0), along(chord, 1)));
  }
  const length = covered[chords];
  return {
    length,
    at(fraction) {
      const target = fraction * length;
      const chord = covered.findLastIndex((start, index) => index < chords && start <= target);
      return along(chord, (target - covered[chord]) / (covered[chord + 1] - covered[chord]));
    },
  };
}
