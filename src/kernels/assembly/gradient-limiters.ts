// Limiters of gradients.
import {
  addTo,
  along,
  at,
  change,
  changeAlong,
  greater,
  index,
  lesser,
  set,
  valueOf,
} from './access';
import { widenAt } from './ranges';

/** This share of |∇φ| |offset| is no offence, or a face along the contours would decide by 0/0. */
const GRAZING: f64 = 0.02;

/** Widens each cell's pair in `extrapolations` to hold every change offset·∇φ. */
export function findReaches(
  extrapolations: Doubles,
  gradients: Doubles,
  cells: Indices,
  _across: Indices,
  offsets: Doubles,
  sides: usize,
): void {
  for (let k: usize = 0; k < sides; k++) {
    const cell = index(cells, k);
    widenAt(extrapolations, cell, f64x2.splat(changeAlong(gradients, cell, offsets, k)));
  }
}

/** Lowers each cell's entry to the share of its gradient that keeps each face between its cells. */
export function findLeastRooms(
  rooms: Doubles,
  gradients: Doubles,
  values: Doubles,
  slack: f64,
  cells: Indices,
  across: Indices,
  offsets: Doubles,
  sides: usize,
): void {
  for (let k: usize = 0; k < sides; k++) {
    const cell = index(cells, k);
    const extrapolated = changeAlong(gradients, cell, offsets, k);
    const jump = at(values, index(across, k)) - at(values, cell);
    const room = greater(extrapolated > 0 ? jump : -jump, 0) + slack * abs(jump);
    const size = change(
      gradients,
      cell,
      at(gradients, 4 * cell),
      at(gradients, 4 * cell + 1),
      at(gradients, 4 * cell + 2),
    );
    const length = along(
      offsets,
      k,
      at(offsets, 3 * k),
      at(offsets, 3 * k + 1),
      at(offsets, 3 * k + 2),
    );
    const allowed = room + GRAZING * sqrt(size * length);
    if (abs(extrapolated) > allowed)
      set(rooms, cell, lesser(at(rooms, cell), allowed / abs(extrapolated)));
  }
}

/** Makes the least change to each gradient that brings its worst face into range. `cuts` is cleared scratch. */
export function cutWorstSides(
  gradients: Doubles,
  cuts: Doubles,
  ranges: Doubles,
  slack: f64,
  cellCount: usize,
  cells: Indices,
  _across: Indices,
  offsets: Doubles,
  sides: usize,
): void {
  for (let k: usize = 0; k < sides; k++) {
    const cell = index(cells, k);
    const low = at(ranges, 2 * cell) - valueOf(gradients, cell);
    const high = at(ranges, 2 * cell + 1) - valueOf(gradients, cell);
    const margin = slack * (high - low);
    const extrapolated = changeAlong(gradients, cell, offsets, k);
    const excess = extrapolated - greater(lesser(extrapolated, high + margin), low - margin);
    if (excess === 0) continue;
    const x = at(offsets, 3 * k);
    const y = at(offsets, 3 * k + 1);
    const z = at(offsets, 3 * k + 2);
    const cut = excess / (x * x + y * y + z * z);
    if (cut * excess <= at(cuts, 4 * cell + 3)) continue;
    set(cuts, 4 * cell, cut * x);
    set(cuts, 4 * cell + 1, cut * y);
    set(cuts, 4 * cell + 2, cut * z);
    set(cuts, 4 * cell + 3, cut * excess);
  }
  for (let cell: usize = 0; cell < cellCount; cell++) {
    for (let i: usize = cell * 4; i < cell * 4 + 3; i++) addTo(gradients, i, -at(cuts, i));
  }
}
