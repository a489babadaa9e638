/** The problem of cases/conduction/sphere-large.yaml. Its radius and diffusivity are 1. */
export const sphereProblem = { initial: 1, surface: 10, end: 0.08, step: 0.001 };

/** The problem of cases/conduction/sphere-steady.yaml. Its radius and conductivity are 1. */
export const steadyProblem = { source: 6, surface: 0 };

export interface SphereSolution {
  temperature: Float64Array;
  volumes: Float64Array;
  /** x, y, z of each cell's centroid. */
  centres: Float64Array;
}

const { initial, surface, end } = sphereProblem;

/** At the end time, when the first term left out is below 1e-27. */
function exactTemperature(radius: number): number {
  let series = 0;
  for (let n = 1; n <= 8; n++) {
    const wavenumber = n * Math.PI;
    const shape = radius === 0 ? 1 : Math.sin(wavenumber * radius) / (wavenumber * radius);
    series += (-1) ** n * shape * Math.exp(-(wavenumber ** 2) * end);
  }
  return surface + 2 * (surface - initial) * series;
}

/** The volume-weighted L2 error at the end time, as a share of the step in temperature. */
export function sphereError(solution: SphereSolution): number {
  return errorAgainst(exactTemperature, solution) / (surface - initial);
}

/** The volume-weighted L2 error of the steady problem, whose centre is at 1. */
export function steadyError(solution: SphereSolution): number {
  return errorAgainst((radius) => 1 - radius ** 2, solution);
}

function errorAgainst(
  exact: (radius: number) => number,
  { temperature, volumes, centres }: SphereSolution,
): number {
  let weightedSquares = 0;
  let totalVolume = 0;
  volumes.forEach((volume, cell) => {
    const radius = Math.hypot(centres[3 * cell], centres[3 * cell + 1], centres[3 * cell + 2]);
    weightedSquares += volume * (temperature[cell] - exact(radius)) ** 2;
    totalVolume += volume;
  });
  return Math.sqrt(weightedSquares / totalVolume);
}
