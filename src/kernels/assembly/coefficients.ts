// Coefficients from geometry. Faces are listed by owner and neighbour, and a neighbour from `cells`
// upwards lies in the halo.
import { narrowed, total } from './lanes';

function addTo(at: usize, value: f64): void {
  store<f64>(at, load<f64>(at) + value);
}

function dot(aXY: v128, aZ: f64, bXY: v128, bZ: f64): f64 {
  return total(f64x2.mul(aXY, bXY)) + aZ * bZ;
}

function meanOf(a: f64, b: f64, mean: i32): f64 {
  return mean === 1 ? 0.5 * (a + b) : Math.sqrt(a * b);
}

/**
 * The flux weights of faces in plain isotropic material. Their `mean` of Γ is harmonic (0), arithmetic (1)
 * or geometric (2), but that of any `fractions` in Γ is harmonic. Returns the largest |offset|²/|d|², or
 * gives up with NaN at a face that does not lie well between its cells' centres.
 */
export function isotropicWeights(
  weights: AnyArray,
  areSingle: bool,
  diffusivities: Doubles,
  mean: i32,
  fractions: Optional<Doubles>,
  centres: Doubles,
  faceCentres: Doubles,
  areas: Doubles,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
): f64 {
  let tilt: f64 = 0;
  for (let f: usize = 0; f < faces; f++) {
    const P = load<usize>(owner + 4 * f);
    const N = load<usize>(neighbour + 4 * f);
    const areaXY = v128.load(areas + 24 * f);
    const areaZ = load<f64>(areas + 24 * f, 16);
    const dXY = f64x2.sub(v128.load(centres + 24 * N), v128.load(centres + 24 * P));
    const dZ = load<f64>(centres + 24 * N, 16) - load<f64>(centres + 24 * P, 16);
    const toFaceXY = f64x2.sub(v128.load(faceCentres + 24 * f), v128.load(centres + 24 * P));
    const toFaceZ = load<f64>(faceCentres + 24 * f, 16) - load<f64>(centres + 24 * P, 16);

    const perArea = 1 / dot(areaXY, areaZ, areaXY, areaZ);
    const depth = perArea * dot(dXY, dZ, areaXY, areaZ);
    const depthP = perArea * dot(toFaceXY, toFaceZ, areaXY, areaZ);
    const depthN = depth - depthP;
    const least = 1e-3 * Math.abs(depth);
    if (!(depthP > least && depthN > least)) return NaN;
    const own = load<f64>(diffusivities + 8 * P);
    const other = load<f64>(diffusivities + 8 * N);
    let conductance: f64;
    if (mean === 0) conductance = 1 / (depthP / own + depthN / other);
    else if (!fractions) conductance = meanOf(own, other, mean) / depth;
    else {
      const shareP = load<f64>(fractions + 8 * P);
      const shareN = load<f64>(fractions + 8 * N);
      conductance =
        meanOf(own / shareP, other / shareN, mean) / (depthP / shareP + depthN / shareN);
    }
    const offsetXY = f64x2.sub(dXY, f64x2.mul(f64x2.splat(depth), areaXY));
    const offsetZ = dZ - depth * areaZ;

    const front = f64x2.mul(f64x2.splat(-0.5 * conductance), offsetXY);
    const back = f64x2(-0.5 * conductance * offsetZ, conductance);
    if (areSingle) v128.store(weights + 16 * f, narrowed(front, back));
    else {
      v128.store(weights + 32 * f, front);
      v128.store(weights + 32 * f, back, 16);
    }
    const square = dot(offsetXY, offsetZ, offsetXY, offsetZ);
    const length = dot(dXY, dZ, dXY, dZ);
    if (square > tilt * length) tilt = square / length;
  }
  return tilt;
}

/** Adds the two-point matrix of the last of each face's `width` weights, which are in either precision. */
export function addCouplings(
  diagonal: Doubles,
  offDiagonal: Doubles,
  sign: f64,
  weights: AnyArray,
  areSingle: bool,
  width: usize,
  owner: Indices,
  neighbour: Indices,
  faces: usize,
  cells: usize,
): void {
  for (let f: usize = 0; f < faces; f++) {
    const last = width * (f + 1) - 1;
    const coupling =
      sign * (areSingle ? <f64>load<f32>(weights + 4 * last) : load<f64>(weights + 8 * last));
    const N = load<usize>(neighbour + 4 * f);
    addTo(offDiagonal + 8 * f, coupling);
    addTo(diagonal + 8 * load<usize>(owner + 4 * f), -coupling);
    if (N < cells) addTo(diagonal + 8 * N, -coupling);
  }
}
