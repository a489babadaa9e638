import type { PvdEntry } from '../../formats/pvd.js';
import type { CellArray } from '../../formats/vtu-layout.js';
import { VtuReader, type VtuGrid } from '../../formats/vtu-reader.js';
import { plural } from '../../support/format.js';
import { findPlane, type Plane, type PlaneChoice } from '../slice/plane.js';
import { cutGrid, type Section } from '../slice/section.js';
import { scalarsOf, type Scalar } from './quantities.js';
import type { Results } from './results.js';

const MOST_SCALARS = 48;

/** A run's mesh where a plane cuts it, and the states that can be shown there. */
export interface Cut {
  readonly grid: VtuGrid;
  readonly plane: Plane;
  readonly section: Section;
  readonly states: readonly PvdEntry[];
  readonly scalars: readonly Scalar[]; /** Its share of the room that a page has for one slice; by default all. */
  readonly share?: number;
  /** Nothing, if the file is damaged or lacks the array. */
  read(state: PvdEntry, array: CellArray): Float64Array | undefined;
}

export function cutOf(results: Results, choice?: PlaneChoice): Cut | undefined {
  const states = results.states.filter(({ file }) => results.has(file));
  for (const { file } of results.states)
    if (!results.has(file)) results.omissions.push(`The folder lacks ${file}.`);
  const open = ({ file }: PvdEntry): VtuReader => new VtuReader(results.pathOf(file));
  for (const [first, state] of states.entries()) {
    const grid = results.attempt(() => open(state).grid());
    if (!grid) continue;
    const plane = findPlane(grid, choice);
    // Means over time are in the later states only.
    const arrays =
      results.attempt(() => open(states[states.length - 1]).cellArrays) ?? open(state).cellArrays;
    const scalars = arrays.flatMap(scalarsOf);
    const surplus = scalars.splice(MOST_SCALARS).length;
    if (surplus > 0)
      results.omissions.push(`The slice has no room for ${plural(surplus, 'field')}.`);
    return {
      grid,
      plane,
      section: cutGrid(grid, plane),
      states: states.slice(first),
      scalars,
      read: (other, array) =>
        results.attempt(() => {
          const reader = open(other);
          const isLater =
            array.name.startsWith('mean') &&
            reader.cellArrays.every(({ name }) => name !== array.name);
          return isLater ? undefined : reader.cellValues(array, grid.types.length);
        }),
    };
  }
  return undefined;
}
