import { expect, test } from 'vitest';
import { compareSolvers, solve } from '#src/index';
import { maxDifference } from '../support/running.js';
import { fromRows, laplacian, matrixOf, times } from '../support/systems.js';

const wavy = (size) => Array.from({ length: size }, (_, i) => Math.sin(i * i));
const reasons = (results) => results.map(({ reason }) => reason);

test('neither the scale nor the sign of a system changes its iterations', async () => {
  const A = laplacian(12);
  const x = wavy(A.size);
  const counts = new Set();
  for (const scale of [1, 1e20, -1e-20]) {
    const scaled = { ...A, values: A.values.map((value) => scale * value) };
    const result = await solve(scaled, times(scaled, x), { preconditioner: 'incompleteCholesky' });
    expect(result.method).toBe('cg');
    expect(maxDifference(result.x, x)).toBeLessThan(1e-6);
    counts.add(result.iterations);
  }
  expect(counts.size).toBe(1);
});

test.each([
  [3, 1],
  [2, 3],
])('two unsymmetric rings are solved on %i threads in blocks of %i', async (threads, blockSize) => {
  const ahead = (row, step) => row - (row % 30) + ((row + step) % 30);
  const A = matrixOf(60, (row) => [
    [row, 4],
    [ahead(row, 1), -2],
    [ahead(row, 7), -1 - row / 99],
  ]);
  const b = times(A, wavy(60));
  const choices = [
    { method: 'cg' },
    { method: 'thomas' },
    {},
    { method: 'bicg' },
    { method: 'lu' },
  ];
  const [cg, thomas, ...others] = await compareSolvers(A, b, choices, { threads, blockSize });
  expect(reasons([cg, thomas])).toEqual(['unsuitable', 'unsuitable']);
  for (const result of others) {
    expect(result).toMatchObject({ reason: 'converged', threads, notices: [] });
    expect(maxDifference(result.x, wavy(60))).toBeLessThan(1e-6);
    const residual = Math.hypot(...times(A, result.x).map((value, i) => value - b[i]));
    expect(result.residual).toBeCloseTo(residual / Math.hypot(...b), 13);
  }
});

test('a consistent Neumann system converges', async () => {
  const A = laplacian(20, 0);
  const x = wavy(A.size);
  const result = await solve(A, times(A, x), { threads: 2 });
  expect(result.method).toBe('cg');
  const shifted = result.x.map((value) => value - result.x[0] + x[0]);
  expect(maxDifference(shifted, x)).toBeLessThan(1e-5);
});

test('an inconsistent singular system is never called solved', async () => {
  const b = Array.from({ length: 16 }, (_, i) => Number(i === 0));
  const choices = [{ method: 'cg' }, { method: 'gmres' }, {}];
  const results = await compareSolvers(laplacian(4, 0), b, choices, {});
  expect(reasons(results)).not.toContain('converged');
  expect(results[2]).toMatchObject({
    reason: 'singular',
    message: expect.stringMatching(/b is not in its range/),
  });
});

test('an indefinite matrix stops cg, and the automatic choice goes on', async () => {
  // Its 2 × 2 minors are positive, but (1, 1, 1) has the eigenvalue −0.5.
  const A = matrixOf(3, (row) => [0, 1, 2].map((column) => [column, row === column ? 1 : -0.75]));
  const choices = [{ method: 'cg', preconditioner: 'none' }, { preconditioner: 'none' }];
  const [cg, automatic] = await compareSolvers(A, undefined, choices, { threads: 5 });
  expect(cg).toMatchObject({ method: 'cg', reason: 'indefinite', threads: 3 });
  expect(cg.notices).toEqual(['Using 3 threads, not 5: the matrix has 3 rows.']);
  expect(automatic.notices[1]).toMatch(/^cg failed \(indefinite\)/);
  expect(maxDifference(automatic.x, [1, 1, 1])).toBeLessThan(1e-8);
});

test('a cyclic shift shows breakdown, stagnation and a zero diagonal', async () => {
  // A b is orthogonal to b, and no Krylov space short of the whole holds any of the solution.
  const A = matrixOf(4, (row) => [[(row + 1) % 4, 1]]);
  const choices = [
    { method: 'bicg' },
    { method: 'gmres', restart: 2 },
    { method: 'sor' },
    { method: 'householder' },
  ];
  const results = await compareSolvers(A, [1, 0, 0, 0], choices, { threads: 2 });
  expect(reasons(results)).toEqual(['breakdown', 'stagnation', 'unsuitable', 'converged']);
  expect(results[2].message).toMatch(/^Row 0 has a zero on the diagonal/);
  expect(maxDifference(results[3].x, [0, 1, 0, 0])).toBeLessThan(1e-14);
  // In the Frobenius norm, an orthogonal matrix's is its size.
  expect(results[3].conditionNumber).toBeCloseTo(4, 12);
});

test('a tolerance below rounding ends at rounding', async () => {
  const around = (row, step) => (row + step) % 9;
  const A = matrixOf(9, (row) => [
    [row, 3.1],
    [around(row, 1), -1.3],
    [around(row, 8), -0.7],
  ]);
  const choices = [{ method: 'cyclicThomas' }, { method: 'bicgstab' }];
  for (const result of await compareSolvers(A, wavy(9), choices, { tolerance: 1e-30 })) {
    expect(result.notices.join()).toContain('the limit of rounding');
    expect(maxDifference(times(A, result.x), wavy(9))).toBeLessThan(1e-14);
  }
});

test('a zero right-hand side gives zero', async () => {
  const { x, iterations, residual } = await solve(laplacian(2), [0, 0, 0, 0]);
  expect([...x, iterations, residual]).toEqual([0, 0, 0, 0, 0, 0]);
});

test.each([
  [{ size: 1e9, rows: [0], columns: [0], values: [1] }, {}, 'singular, since row 1 is empty'],
  [{ size: 1, rows: [0], columns: [1], values: [1] }, {}, 'columns[0] must be a whole number'],
  [{ size: 1, rows: [0], columns: [], values: [1] }, {}, 'arrays of one length'],
  [fromRows([[1]]), { method: 'gmers' }, 'Did you mean "gmres"?'],
  [fromRows([[1]]), { tolerence: 1e-3 }, 'Did you mean "tolerance"?'],
  [fromRows([[1]]), { tolerance: 0 }, 'between 0 and 1'],
])('%j with %j is refused', async (A, options, text) => {
  const message = expect.stringContaining(text);
  await expect(solve(A, undefined, options)).rejects.toMatchObject({ name: 'InputError', message });
});
