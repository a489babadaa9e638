export const add = (a, b) => a.map((value, axis) => value + b[axis]);
export const subtract = (a, b) => a.map((value, axis) => value - b[axis]);
export const times = (factor, a) => a.map((value) => factor * value);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const mean = (vectors) => times(1 / vectors.length, vectors.reduce(add));
export const sum = (numbers) => numbers.reduce((total, value) => total + value, 0);

export const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Every [i, j, k] below the given counts, with i running fastest. */
export function lattice(countI, countJ = countI, countK = countI) {
  return Array.from({ length: countI * countJ * countK }, (_, index) => [
    index % countI,
    Math.floor(index / countI) % countJ,
    Math.floor(index / (countI * countJ)),
  ]);
}
