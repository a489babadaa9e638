// The papers' node-based finite differences, on one rank.
import { allocate } from '#src/kernels/arena';
import { DOUBLE } from '#src/kernels/kernels';
import { createMatrix } from '#src/linear/matrices/create';
import { createSolver } from '#src/linear/methods';
import { newCoefficients } from '#src/linear/sparsity';
import { soloCommunicator } from '#src/parallel/solo';

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const uniform = (intervals, length = 1) =>
  range(intervals + 1).map((i) => (length * i) / intervals);

/** An unscaled matrix from its entries and the pairs [i, j], i < j, at which it has them. */
export function soloMatrix(rows, pairs, entry, precision = DOUBLE) {
  const comm = soloCommunicator();
  const [first, second] = [0, 1].map((side) => {
    const indices = allocate(Int32Array, pairs.length);
    indices.set(pairs.map((pair) => pair[side]));
    return indices;
  });
  const sparsity = { comm, rows, haloCount: 0, links: [], halo: comm.connect([]), first, second };
  const shape = { blockSize: 1, isSymmetric: pairs.every(([i, j]) => entry(i, j) === entry(j, i)) };
  const coefficients = newCoefficients(sparsity, shape);
  coefficients.diagonal.set(range(rows).map((i) => entry(i, i)));
  coefficients.upper.set(pairs.map(([i, j]) => entry(i, j)));
  coefficients.lower.set(pairs.map(([i, j]) => entry(j, i)));
  const A = createMatrix(sparsity, shape, precision);
  A.assign(coefficients, 1);
  return A;
}

/** Gives a function from b and limits to the outcome, with x. */
export function solverFor(A, choice) {
  const solver = createSolver(A, { preconditioner: 'none', ...choice });
  solver.update();
  const [x, b] = [A.newVector(), A.newVector()];
  return (values, limits) => {
    b.set(values);
    return { ...solver.solve(x, b, { tolerance: 1e-10, maxIterations: 2000, ...limits }), x };
  };
}

/** The interior nodes of a grid, each with its weights in ∇². A link to the boundary has no `to`. */
export function interiorNodes(axes) {
  const counts = axes.map((axis) => axis.length - 2);
  const strides = counts.map((_, d) => counts.slice(0, d).reduce((a, b) => a * b, 1));
  return range(counts.reduce((a, b) => a * b)).map((row) => {
    const indices = counts.map((count, d) => 1 + (Math.floor(row / strides[d]) % count));
    const point = indices.map((i, d) => axes[d][i]);
    const links = axes.flatMap((axis, d) =>
      [-1, 1].map((side) => {
        const i = indices[d];
        const width = (axis[i + 1] - axis[i - 1]) / 2;
        const isInterior = i + side >= 1 && i + side <= counts[d];
        return {
          to: isInterior ? row + side * strides[d] : undefined,
          point: point.with(d, axis[i + side]),
          weight: 1 / (width * Math.abs(axis[i + side] - axis[i])),
        };
      }),
    );
    return { indices, point, links };
  });
}

/** storage − share ∇² */
export function diffusionMatrix(nodes, storage, share) {
  const pairs = nodes.flatMap(({ links }, i) =>
    links.filter(({ to }) => to > i).map(({ to }) => [i, to]),
  );
  return soloMatrix(nodes.length, pairs, (i, j) => {
    const { links } = nodes[i];
    if (i !== j) return -share * links.find(({ to }) => to === j).weight;
    return storage + share * links.reduce((sum, { weight }) => sum + weight, 0);
  });
}

/** The θ scheme for ∂u/∂t = ∇²u. `advance` solves to an absolute residual of 1e-10. */
export function heatProblem({ axes, start, wall, step, theta = 0.5 }, method) {
  const nodes = interiorNodes(axes);
  const solve = solverFor(diffusionMatrix(nodes, 1, theta * step), { method });
  const u = new Float64Array(nodes.length).fill(start);
  const laplacian = (value, i) =>
    nodes[i].links.reduce(
      (sum, { to, point, weight }) =>
        sum + weight * ((to === undefined ? wall(...point) : u[to]) - value),
      0,
    );

  function advance() {
    const b = u.map((value, i) => step * laplacian(value, i));
    const outcome = solve(b, { tolerance: Math.min(0.1, 1e-10 / Math.hypot(...b)) });
    if (outcome.reason !== 'converged') throw new Error(`${method} stopped: ${outcome.reason}`);
    outcome.x.forEach((change, i) => (u[i] += change));
    return outcome.iterations;
  }
  return { nodes, u, advance };
}

/** −∇²φ = ρ for four patches of charge, whose signs `sign(isHighX, isHighY)` gives. */
export function multipole(sign) {
  const nodes = interiorNodes([uniform(100, 10), uniform(100, 10)]);
  const charge = nodes.map(({ indices }) =>
    indices.every((i) => i >= 41 && i <= 60) ? 50 * sign(...indices.map((i) => i > 50)) : 0,
  );
  return { A: diffusionMatrix(nodes, 0, 1), charge };
}

export const MULTIPOLES = [
  { name: 'monopole', sign: () => 1, maximum: 65.3427, sweeps: 6038 },
  { name: 'dipole', sign: (_, y) => (y ? -1 : 1), maximum: 13.6025, sweeps: 1954 },
  { name: 'quadrupole', sign: (x, y) => (x === y ? 1 : -1), maximum: 6.4495, sweeps: 924 },
];
