import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readVector } from '#src/formats/matrix-market';
import { haloflow, maxDifference } from '../support/running.js';
import { temporaryFolder } from '../support/system.js';
import { laplacian } from '../support/systems.js';
import { writeMatrix } from '../support/write-matrix.js';

function folderWithMatrix() {
  const cwd = temporaryFolder();
  writeMatrix(join(cwd, 'A.mtx'), laplacian(5));
  return { cwd, solve: (line) => haloflow(['solve', ...line.split(' ')], { cwd }) };
}

test('solvers are compared, and the solution is written but never overwritten', async () => {
  const { cwd, solve } = folderWithMatrix();
  const line = 'A.mtx --compare thomas,cg+multigrid,sor --relaxation 1.3 --out x.mtx';
  const { status, stdout } = await solve(line);
  expect(status).toBe(0);
  expect(stdout).toContain('25 rows, 105 nonzeros');
  expect(stdout).toMatch(/thomas .* unsuitable\n +cg\+multigrid .* converged\n +sor .* converged/);
  const x = readVector(join(cwd, 'x.mtx'), 25);
  expect(maxDifference(x, new Array(25).fill(1))).toBeLessThan(1e-6);
  expect(await solve(line)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--overwrite/),
  });
});

test('a solve that fails has status 3, a reason and a remedy', async () => {
  const { solve } = folderWithMatrix();
  const { status, stdout, stderr } = await solve('A.mtx --method jacobi --max-iterations 2 --json');
  expect(status).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject([{ reason: 'iteration limit', iterations: 2 }]);
  expect(stderr).toMatch(/^error: jacobi reached the iteration limit .* Allow more iterations/);
});

test('a malformed file has status 2, and its line', async () => {
  const { cwd, solve } = folderWithMatrix();
  writeFileSync(join(cwd, 'B.mtx'), '%%MatrixMarket matrix array real general\n1 1\nnan\n');
  const stderr = expect.stringMatching(/^error: B\.mtx:3: expected a number[^\n]*\n$/);
  expect(await solve('B.mtx')).toMatchObject({ status: 2, stderr });
});
