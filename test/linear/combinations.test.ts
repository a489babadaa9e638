// Every method with every preconditioner that it accepts, on a team of threads.
import { expect, test } from 'vitest';
import { compareSolvers } from '#src/index';
import { objectionTo } from '#src/linear/choice';
import { METHOD_NAMES, PRECONDITIONER_NAMES } from '#src/linear/names';
import { solveDense } from '#src/linear/direct/dense';

/** Upwind convection and diffusion on a square, of `blockSize` fields that feed each other. */
function transport(side, wind, blockSize = 1) {
  const matrix = { size: side * side * blockSize, rows: [], columns: [], values: [] };
  const couple = (cell, other, own, cross) => {
    for (let i = 0; i < blockSize; i++) {
      for (let j = 0; j < blockSize; j++) {
        matrix.rows.push(cell * blockSize + i);
        matrix.columns.push(other * blockSize + j);
        matrix.values.push(i === j ? own : (cross * Math.sin(1 + i + 3 * j)) / blockSize);
      }
    }
  };
  for (let cell = 0; cell < side * side; cell++) {
    couple(cell, cell, 4.4 + wind + 0.1 * Math.sin(cell), 0.3);
    if (cell % side > 0) couple(cell, cell - 1, -1 - wind, 0.05);
    if (cell % side < side - 1) couple(cell, cell + 1, -1, 0.05);
    if (cell >= side) couple(cell, cell - side, -1, 0);
    if (cell + side < side * side) couple(cell, cell + side, -1, 0);
  }
  return matrix;
}

function solveDirectly({ size, rows, columns, values }, b) {
  const dense = new Float64Array(size * size);
  values.forEach((value, k) => (dense[rows[k] * size + columns[k]] = value));
  return solveDense('lu', dense, size, b);
}

/** Their default relaxations diverge: SOR's in a wind, and Richardson's on eigenvalues above 2. */
function relaxed(choice) {
  if (choice.method === 'sor') return { ...choice, relaxation: 1.1 };
  const isPlain = choice.method === 'richardson' && choice.preconditioner === 'none';
  return isPlain ? { ...choice, relaxation: 0.45 } : choice;
}

function choicesFor(isSymmetric) {
  return METHOD_NAMES.flatMap((method) =>
    PRECONDITIONER_NAMES.map((preconditioner) => ({ method, preconditioner })),
  )
    .filter((choice) => !objectionTo(choice, { isSymmetric, isDefinite: true, isDominant: false }))
    .map(relaxed);
}

async function expectAgreement(matrix, choices, options) {
  const b = Float64Array.from({ length: matrix.size }, (_, i) => 1 + Math.cos(i * i));
  const exact = solveDirectly(matrix, b);
  const results = await compareSolvers(matrix, b, choices, {
    tolerance: 1e-9,
    maxIterations: 5000,
    ...options,
  });
  results.forEach(({ x, reason }, k) => {
    const label = JSON.stringify(choices[k]);
    const error = Math.hypot(...exact.map((value, i) => x[i] - value)) / Math.hypot(...exact);
    expect.soft(reason, label).toBe('converged');
    // The condition numbers are below 100.
    expect.soft(error, label).toBeLessThan(1e-7);
  });
}

test.each([1, 3])('on %i threads, all solve diffusion', async (threads) => {
  await expectAgreement(transport(18, 0), choicesFor(true), { threads });
});

test.each([1, 3])('on %i threads, those that can solve convection', async (threads) => {
  await expectAgreement(transport(18, 2), choicesFor(false), { threads });
});

test.each([
  [2, 3],
  [3, 1],
  [4, 2],
  [5, 1],
])('blocks of size %i are solved on %i threads', async (blockSize, threads) => {
  const choices = choicesFor(false).filter(({ method }) =>
    ['bicg', 'bicgstab', 'flexibleGmres', 'gaussSeidel'].includes(method),
  );
  await expectAgreement(transport(12, 1, blockSize), choices, { threads, blockSize });
});

test("Chebyshev's bound holds for blocks that are not their own transposes", async () => {
  // Unknown k of block k is tied to the three others like it, for an eigenvalue of 1 + 3 × 0.9.
  // With each block transposed, no row would add up to more than 1.9.
  const tied = [0, 5, 10, 15];
  const places = Array.from({ length: 16 }, (_, i) =>
    tied.includes(i) ? tied.map((j) => [i, j]) : [[i, i]],
  ).flat();
  const matrix = {
    size: 16,
    rows: places.map(([i]) => i),
    columns: places.map(([, j]) => j),
    values: places.map(([i, j]) => (i === j ? 1 : 0.9)),
  };
  const choices = ['cg', 'richardson'].map((method) => ({ method, preconditioner: 'chebyshev' }));
  await expectAgreement(matrix, choices, { threads: 1, blockSize: 4 });
});
