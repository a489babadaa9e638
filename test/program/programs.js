// Users' programs for the tests, chosen by name.
const programs = {
  /** −∇·(2∇u) + rate u = source, where u = sin πx sin πy sin πz + x. */
  helmholtz(domain, { rate }) {
    const bump = domain.evaluate('sin(pi*x) * sin(pi*y) * sin(pi*z)');
    const exact = bump.map((value, cell) => value + domain.centres[3 * cell]);
    const u = domain.field(0, { '*': { value: 'x' } });
    const diffusion = domain.laplacian(u, 2);
    const source = bump.map((value, cell) => 6 * Math.PI ** 2 * value + rate * exact[cell]);
    diffusion.solve(source, { rate, tolerance: 1e-10 });
    const left = diffusion
      .evaluate()
      .map((value, cell) => Math.abs(rate * u.values[cell] - value - source[cell]));
    const gradient = diffusion.gradient();
    return {
      error: Math.sqrt(domain.integral(exact.map((value, cell) => (u.values[cell] - value) ** 2))),
      residual: domain.max(left),
      meanSlope: domain.integral(exact.map((_, cell) => gradient[3 * cell])),
    };
  },

  /** Bratu's u'' + exp u = 0, whose lower solution peaks at 0.140539. */
  bratu(domain) {
    const u = domain.field(0, { '*': { value: 0 } });
    const laplacian = domain.laplacian(u);
    domain.solve([u], () => [
      laplacian.evaluate().map((value, cell) => value + Math.exp(u.values[cell])),
    ]);
    return domain.max(u.values);
  },

  /** u + v = 6, where each residual needs the v of v³ = u. So v is the root of v³ + v = 6. */
  nested(domain) {
    const [u, v] = [1, 1].map((start) => domain.field(start, { '*': 'zeroGradient' }));
    const cubes = () => [v.values.map((value, cell) => value ** 3 - u.values[cell])];
    domain.solve([u], () => {
      domain.solve([v], cubes, { tolerance: 1e-12 });
      return [u.values.map((value, cell) => value + v.values[cell] - 6)];
    });
    return domain.max(v.values);
  },

  outOfStep: (domain) => domain.isFirst && domain.max(domain.volumes),
  unknownPatch: (domain) => void domain.field(0, { xmn: 'zeroGradient' }),
  noRoot(domain) {
    const u = domain.field(1, { '*': 'zeroGradient' });
    domain.solve([u], () => [u.values.map((value) => 1 + value ** 2)], { maxIterations: 20 });
  },
};

export default (domain, input) => programs[input.name](domain, input);
