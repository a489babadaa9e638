// The blocks and packed vectors that couple velocity and pressure.
import { addTo, at, index, set } from './access';
import { bytesOf } from './lanes';

/** Sets entry `place` of each block of `size` to scale x. */
export function packComponent(
  out: Reals,
  place: usize,
  size: usize,
  scale: f64,
  x: Doubles,
  cells: usize,
): void {
  for (let P: usize = 0; P < cells; P++)
    store<Real>(out + bytesOf(size * P + place), <Real>(scale * at(x, P)));
}

/** out = scale (x − last), and then last = x. */
export function packChange(out: Reals, scale: f64, x: Doubles, last: Doubles, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    store<Real>(out + bytesOf(i), <Real>(scale * (at(x, i) - at(last, i))));
    set(last, i, at(x, i));
  }
}

/** x += scale times that entry. */
export function addComponent(
  x: Doubles,
  scale: f64,
  packed: Reals,
  place: usize,
  size: usize,
  cells: usize,
): void {
  for (let P: usize = 0; P < cells; P++)
    addTo(x, P, scale * load<Real>(packed + bytesOf(size * P + place)));
}

function setEntry(block: usize, size: usize, row: usize, column: usize, value: f64): void {
  store<Real>(block + bytesOf(column * size + row), <Real>value);
}

function addEntry(block: usize, size: usize, row: usize, column: usize, value: f64): void {
  const entry = block + bytesOf(column * size + row);
  store<Real>(entry, load<Real>(entry) + <Real>value);
}

/** One face's part in a divergence. `other` is 0 for a cell of another rank. */
function setOutflow(
  own: usize,
  other: usize,
  forward: usize,
  backward: usize,
  size: usize,
  row: usize,
  u: usize,
  towards: f64,
  back: f64,
): void {
  setEntry(forward, size, row, u, towards);
  setEntry(backward, size, row, u, back);
  addEntry(own, size, row, u, -back);
  if (other) addEntry(other, size, row, u, -towards);
}

/** The divergence alone of `coupleFaces`, in any row. */
export function coupleOutflows(
  diagonal: Reals,
  upper: Reals,
  lower: Reals,
  size: usize,
  row: usize,
  first: usize,
  dimensions: usize,
  areas: Doubles,
  perArea: f64,
  velocityShares: Doubles,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
  cells: usize,
): void {
  const bytes = bytesOf(size * size);
  for (let f: usize = 0; f < faces; f++) {
    const N = index(neighbour, f);
    const own = diagonal + bytes * index(owner, f);
    const other = N < cells ? diagonal + bytes * N : 0;
    const forward = upper + bytes * f;
    const backward = lower + bytes * f;
    for (let axis: usize = 0, u = first; axis < dimensions; axis++, u++) {
      const whole = at(velocityShares, f) * perArea * at(areas, 3 * f + axis);
      const towards = at(shares, f) * whole;
      setOutflow(own, other, forward, backward, size, row, u, towards, towards - whole);
    }
  }
}

/**
 * Sets the blocks of inner faces, and adds their gradient, divergence and any conductance to the
 * diagonal, for the velocity that starts at unknown `first`. The pressure is the last.
 */
export function coupleFaces(
  diagonal: Reals,
  upper: Reals,
  lower: Reals,
  size: usize,
  first: usize,
  dimensions: usize,
  momentumUpper: Doubles,
  momentumLower: Doubles,
  perForce: f64,
  conductances: Optional<Doubles>,
  perConductance: f64,
  areas: Doubles,
  perArea: f64,
  porosities: Optional<Doubles>,
  velocityShares: Doubles,
  shares: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
  cells: usize,
): void {
  const p = size - 1;
  const bytes = bytesOf(size * size);
  for (let f: usize = 0; f < faces; f++) {
    const P = index(owner, f);
    const N = index(neighbour, f);
    const share = at(shares, f);
    const passing = at(velocityShares, f);
    const forward = upper + bytes * f;
    const backward = lower + bytes * f;
    const own = diagonal + bytes * P;
    const other = N < cells ? diagonal + bytes * N : 0;
    for (let axis: usize = 0, u = first; axis < dimensions; axis++, u++) {
      const towards = share * perArea * at(areas, 3 * f + axis);
      const back = (share - 1) * perArea * at(areas, 3 * f + axis);
      const onOwner = porosities ? at(porosities, P) * towards : towards;
      const onNeighbour = porosities ? at(porosities, N) * back : back;
      setEntry(forward, size, u, u, perForce * at(momentumUpper, f));
      setEntry(backward, size, u, u, perForce * at(momentumLower, f));
      setEntry(forward, size, u, p, onOwner);
      setEntry(backward, size, u, p, onNeighbour);
      addEntry(own, size, u, p, -onOwner);
      if (other) addEntry(other, size, u, p, -onNeighbour);
      inline.always(
        setOutflow(own, other, forward, backward, size, p, u, passing * towards, passing * back),
      );
    }
    if (!conductances) continue;
    const conductance = perConductance * at(conductances, f);
    setEntry(forward, size, p, p, -conductance);
    setEntry(backward, size, p, p, -conductance);
    addEntry(own, size, p, p, conductance);
    if (other) addEntry(other, size, p, p, conductance);
  }
}

/** Multiplies entry `place` of each block of `area` numbers. */
export function scaleEntries(
  blocks: Reals,
  place: usize,
  area: usize,
  scale: f64,
  count: usize,
): void {
  for (let k: usize = 0; k < count; k++) {
    const entry = blocks + bytesOf(area * k + place);
    store<Real>(entry, <Real>(scale * load<Real>(entry)));
  }
}
