// A plucked string with fixed ends: ∂²u/∂t² = c² ∇²u (Stickler and Schachinger, chapter 11).
// Run it with: node wave.js [threads]
import { isMainThread } from 'node:worker_threads';
import { runProgram } from 'haloflow';

const c = 2;
const pluck = (x) => (x > 0.5 ? Math.sin(2 * Math.PI * x) : 0);

/** @type {import('haloflow').Program<{ step: number, steps: number }, number>} */
export default function wave(domain, { step, steps }) {
  const u = domain.field(pluck, { '*': { value: 0 } });
  const acceleration = domain.laplacian(u, c ** 2);

  // Leapfrog: the velocity is half a step ahead.
  const velocity = acceleration.evaluate().map((a) => 0.5 * step * a);
  for (let n = 0; n < steps; n++) {
    velocity.forEach((v, cell) => (u.values[cell] += step * v));
    acceleration.evaluate().forEach((a, cell) => (velocity[cell] += step * a));
  }

  // After half a period, the shape is back upside down at the other end.
  const exact = domain.evaluate((x) => -pluck(1 - x));
  return domain.max(exact.map((value, cell) => Math.abs(u.values[cell] - value)));
}

if (isMainThread) {
  const error = await runProgram(import.meta.url, {
    mesh: { box: { size: [1], cells: [100] } },
    threads: Number(process.argv[2] ?? 2),
    input: { step: 0.0025, steps: 200 },
  });
  console.log(`Largest error: ${error}`);
}
