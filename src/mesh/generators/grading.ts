import { bisect } from '../../support/bisect.js';
import { SettingError, type KeyPath } from '../../support/errors.js';

/** How cell widths vary along a line. */
export type Grading =
  /** Geometric: the width of the last cell over that of the first. 1 is uniform. */
  | number
  /** Geometric: the width of the first cell, in the mesh's units. */
  | { readonly firstCell: number }
  | { readonly lastCell: number }
  /** Equal arc lengths on the parabola k s (1 − s), which refines both ends. 0 is uniform. */
  | { readonly parabolic: number };

/** Where a node lies along the line, from 0 to 1. */
type Spacing = (node: number) => number;

/** The nodes of a line of `cells` cells, from 0 to `length`. Errors are reported at `key`. */
export function gradedNodes(
  grading: Grading,
  cells: number,
  length: number,
  key: KeyPath,
): Float64Array {
  const spacing = chooseSpacing(grading, cells, length, key);
  const nodes = new Float64Array(cells + 1);
  for (let node = 1; node <= cells; node++) {
    nodes[node] = node === cells ? length : length * spacing(node);
    if (!(nodes[node] > nodes[node - 1])) {
      throw new SettingError(key, 'This grading leaves a cell with no width. Use a milder one.');
    }
  }
  return nodes;
}

function chooseSpacing(grading: Grading, cells: number, length: number, key: KeyPath): Spacing {
  if (typeof grading === 'number') {
    if (!(grading > 0)) {
      throw new SettingError(
        key,
        `A grading is a ratio of cell widths, so it must be above 0, not ${grading}.`,
      );
    }
    return geometric(Math.log(grading) / (cells - 1), cells);
  }

  if ('parabolic' in grading) {
    if (!(grading.parabolic >= 0)) {
      throw new SettingError(
        [...key, 'parabolic'],
        `A parabolic grading must be 0 (uniform) or more, not ${grading.parabolic}.`,
      );
    }
    return parabolic(grading.parabolic, cells);
  }

  const [end, width] =
    'firstCell' in grading ? ['first', grading.firstCell] : ['last', grading.lastCell];
  const share = width / length;
  const fits = cells === 1 ? share === 1 : share > 0 && share < 1;
  if (!fits) {
    const remedy = cells === 1 ? 'Use more than one cell' : `Use a width between 0 and ${length}`;
    throw new SettingError(
      [...key, `${end}Cell`],
      `A length of ${length} cannot be divided with a ${end} cell of ${width}. ${remedy}.`,
    );
  }
  return geometric((end === 'first' ? 1 : -1) * growthFromFirstCell(share, cells), cells);
}

/** Each cell is e^growth times as wide as the one before. `expm1` stays exact near uniform. */
function geometric(growth: number, cells: number): Spacing {
  if (growth === 0) return (node) => node / cells;
  const total = Math.expm1(growth * cells);
  return (node) => Math.expm1(growth * node) / total;
}

function growthFromFirstCell(share: number, cells: number): number {
  // At the lower bound even endless cells only just fill the line; at the upper, the last one does.
  const lower = Math.log1p(-share);
  const upper = -Math.log(share) / (cells - 1);
  return bisect((growth) => share - geometric(growth, cells)(1), lower, upper);
}

function parabolic(k: number, cells: number): Spacing {
  // So flat a parabola is a straight line to the precision of a double.
  if (k * k < Number.EPSILON) return (node) => node / cells;

  // 4k times the arc length from the vertex to s.
  const arc = (s: number): number => {
    const slope = k * (2 * s - 1);
    return slope * Math.sqrt(1 + slope * slope) + Math.asinh(slope);
  };
  return (node) => {
    const target = arc(1) * ((2 * node) / cells - 1);
    return bisect((s) => arc(s) - target, 0, 1);
  };
}
