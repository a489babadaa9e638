// The numbers by which studies compare runs, whatever the physics.
import type { AnySummary } from '../run/types.js';

export interface Quantity {
  /** Its path in the summary, as in `probes.centre.velocity.x`. */
  readonly name: string;
  /** Quantities of one kind have the same unit: `temperature`, `velocity`, `force`. */
  readonly kind: string;
  readonly value: number;
}

/** The sections of a summary that hold results, and how deep in each the kind is named. */
const DEPTH_OF_KIND = { probes: 2, heatFlow: 0, patches: 2, temperature: 0, fields: 1 };
/** A kind that is zero throughout is left with the rounding errors of the others. */
const ROUNDING = 1e-13;

type Leaf = [path: string[], value: number];

function leavesOf(data: unknown, path: string[]): Leaf[] {
  if (typeof data === 'number') return [[path, data]];
  if (typeof data !== 'object' || data === null) return [];
  const isVector = Array.isArray(data) && data.length <= 3;
  return Object.entries(data).flatMap(([key, entry], index) =>
    leavesOf(entry, [...path, isVector ? 'xyz'[index] : key]),
  );
}

const leavesIn = (summary: AnySummary, section: string): Leaf[] =>
  leavesOf(Reflect.get(summary, section), [section]);

/** With those of zones and events too. */
export const answersOf = (summary: AnySummary): Quantity[] =>
  quantitiesOf(summary, { events: 0, ...DEPTH_OF_KIND, zones: 2 });

export function quantitiesOf(
  summary: AnySummary,
  depths: Record<string, number> = DEPTH_OF_KIND,
): Quantity[] {
  // Conduction's patches repeat its heat flows.
  return Object.entries(depths)
    .filter(([section]) => section !== 'patches' || !summary.heatFlow)
    .flatMap(([section, depth]) =>
      leavesIn(summary, section).map(([path, value]) => ({
        name: path.join('.'),
        kind: path[depth] ?? section,
        value,
      })),
    );
}

/** The root mean square and the largest size of each error against an exact solution. */
export function errorNormsOf(summary: AnySummary): Map<string, number> {
  const norms = new Map<string, number>();
  for (const [path, value] of ['error', 'errors'].flatMap((name) => leavesIn(summary, name))) {
    const statistic = path[path.length - 1];
    if (!['l2', 'min', 'max'].includes(statistic)) continue;
    const name = path.with(-1, statistic === 'l2' ? 'l2' : 'max').join('.');
    norms.set(name, Math.max(norms.get(name) ?? 0, Math.abs(value)));
  }
  return norms;
}

/**
 * The difference that means nothing, for each kind: `share` of its largest value. So a value that
 * is zero by symmetry is judged by the size of its fellows.
 */
export function noiseLevels(quantities: readonly Quantity[], share: number): Map<string, number> {
  const largest = quantities.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  const levels = new Map<string, number>();
  for (const { kind, value } of quantities) {
    levels.set(kind, Math.max(levels.get(kind) ?? ROUNDING * largest, share * Math.abs(value)));
  }
  return levels;
}
