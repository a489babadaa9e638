// Limits that keep a scalar between `low` and `high`.
import {
  addTo,
  at,
  change,
  changeAlong,
  greater,
  index,
  lesser,
  set,
  span,
  valueOf,
} from './access';

/** The lesser of two sizes, with the corner rounded where they are within half of `room`. */
function softMinimum(size: f64, room: f64): f64 {
  if (size <= 0.5 * room) return size;
  if (size >= 1.5 * room) return room;
  const bend = size / room - 0.5;
  return size - 0.5 * room * bend * bend;
}

/**
 * Sets φ_C + ∇φ_C·r on each face whose upwind cell is `chosen`. That goes at most `farthest` of
 * the way to one bound, and at most `steepest` times the room that C has to the other.
 */
export function findBoundedValues(
  out: Doubles,
  gradients: Doubles,
  low: f64,
  high: f64,
  steepest: f64,
  farthest: f64,
  chosen: Optional<Doubles>,
  fluxes: Doubles,
  shares: Doubles,
  skews: Optional<Doubles>,
  centres: Doubles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  for (let P: usize = 0, f: usize = 0; P < cells; P++) {
    for (const end = index(start, P + 1); f < end; f++) {
      const N = index(neighbour, f);
      const flux = at(fluxes, f);
      const isBackward = <usize>(flux < 0);
      const C = P + isBackward * (N - P);
      if (chosen && at(chosen, C) === 0) continue;
      let rise =
        (at(shares, f) - <f64>(<i32>isBackward)) *
        change(
          gradients,
          C,
          span(centres, P, N, 0),
          span(centres, P, N, 1),
          span(centres, P, N, 2),
        );
      if (skews) rise += changeAlong(gradients, C, skews, f);
      const value = valueOf(gradients, C);
      const behind = steepest * select<f64>(value - low, high - value, rise > 0);
      const ahead = farthest * select<f64>(high - value, value - low, rise > 0);
      const room = greater(0, lesser(behind, ahead));
      set(out, f, value + copysign(softMinimum(abs(rise), room), rise));
    }
  }
}

/**
 * As `addCorrectedFluxes`, but the non-orthogonal part is at most `steepest` times the conductance
 * times the room that either cell has to the bound that it is moved towards.
 */
export function addBoundedFluxes(
  out: Doubles,
  sign: f64,
  gradients: Doubles,
  low: f64,
  high: f64,
  steepest: f64,
  weights: Doubles,
  start: Indices,
  neighbour: Indices,
  cells: usize,
): void {
  for (let P: usize = 0, f: usize = 0; P < cells; P++) {
    for (const end = index(start, P + 1); f < end; f++) {
      const N = index(neighbour, f);
      const x = at(weights, 4 * f);
      const y = at(weights, 4 * f + 1);
      const z = at(weights, 4 * f + 2);
      const conductance = at(weights, 4 * f + 3);
      const correction = change(gradients, P, x, y, z) + change(gradients, N, x, y, z);
      const receiver = select<usize>(P, N, correction > 0);
      const donor = P + N - receiver;
      const above = high - valueOf(gradients, receiver);
      const below = valueOf(gradients, donor) - low;
      const room = steepest * conductance * greater(0, lesser(above, below));
      const twoPoint = conductance * (valueOf(gradients, N) - valueOf(gradients, P));
      const flux = sign * (twoPoint + copysign(softMinimum(abs(correction), room), correction));
      addTo(out, P, flux);
      addTo(out, N, -flux);
    }
  }
}
