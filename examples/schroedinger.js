// A wave packet meets a barrier: i ∂ψ/∂t = −½ ∇²ψ + Vψ (Stickler and Schachinger, chapter 11).
// Run it with: node schroedinger.js [threads]
import { isMainThread } from 'node:worker_threads';
import { runProgram } from 'haloflow';

const envelope = (x) => Math.exp(-((x - 200) ** 2) / (2 * 20 ** 2));

/** @type {import('haloflow').Program<{ step: number, steps: number }, object>} */
export default function tunnel(domain, { step, steps }) {
  const V = domain.evaluate('x > 249.5 && x < 260.5 ? 0.7 : 0');
  const psi = [Math.cos, Math.sin].map((wave) =>
    domain.field((x) => envelope(x) * wave(2 * x), { '*': { value: 0 } }),
  );
  const [re, im] = psi.map(({ values }) => values);
  const laplacians = psi.map((part) => domain.laplacian(part));

  /** ψ + i `time` Hψ, as its real and imaginary parts. */
  function turned(time) {
    const [Hre, Him] = laplacians.map((laplacian, k) =>
      laplacian.evaluate().map((curvature, P) => -0.5 * curvature + V[P] * psi[k].values[P]),
    );
    return [
      re.map((value, P) => value - time * Him[P]),
      im.map((value, P) => value + time * Hre[P]),
    ];
  }
  const density = () => re.map((value, P) => value ** 2 + im[P] ** 2);

  const norm = domain.integral(density());
  for (let n = 0; n < steps; n++) {
    // Crank-Nicolson: (1 + i ½Δt H) ψ' = (1 − i ½Δt H) ψ
    const known = turned(-step / 2);
    const residuals = () =>
      turned(step / 2).map((part, k) => part.map((value, P) => value - known[k][P]));
    domain.solve(psi, residuals, { tolerance: 1e-13 });
  }

  const beyond = domain.evaluate('x > 260.5');
  domain.write('packet.vtu', { density: density(), potential: V });
  return {
    drift: domain.integral(density()) / norm - 1,
    transmitted: domain.integral(density().map((value, P) => value * beyond[P])) / norm,
  };
}

if (isMainThread) {
  const { drift, transmitted } = await runProgram(import.meta.url, {
    mesh: { box: { origin: [0.5], size: [499], cells: [499] } },
    threads: Number(process.argv[2] ?? 2),
    input: { step: 0.1, steps: 1500 },
  });
  console.log(`Drift of the norm: ${drift}\nBeyond the barrier: ${transmitted}`);
}
