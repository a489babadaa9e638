import { buildMesh } from '#src/case/build-mesh';
import { loadCase } from '#src/case/load';
import { runTeam } from '#src/parallel/team';

const sphere = (cells) => ({ sphere: { radius: 1, cells } });
const heated = (mesh, changes) => ({
  physics: 'conduction',
  mesh,
  material: { conductivity: 1 },
  heatSource: 6,
  boundaries: { '*': { temperature: 0 } },
  schemes: { correction: 'none' },
  ...changes,
});

/** Each takes about the cells along an edge of one of the sphere's seven blocks. */
export const PROBLEMS = {
  sphere: (n) => heated(sphere(n)),
  'a core that conducts 1e6 times better': (n) =>
    heated(sphere(n), { material: { conductivity: 'r < 0.5 ? 1e6 : 1' } }),
  'a chequerboard of 1e6 jumps': (n) =>
    heated(sphere(n), {
      material: { conductivity: 'sin(7*x + 1) * sin(7*y + 2) * sin(7*z) > 0 ? 1e6 : 1' },
    }),
  'flat cells of 1000:1': (n) =>
    heated(
      { box: { size: [1, 1, 0.001], cells: [2 * n, 2 * n, 2 * n] } },
      { boundaries: { xmin: { temperature: 0 }, '*': 'insulated' } },
    ),
  'long cells of 1000:1': (n) =>
    heated({ box: { size: [1000, 1, 1], cells: [2 * n, 2 * n, 2 * n] } }),
  'a sphere graded 1000:1': (n) => heated({ sphere: { radius: 1, cells: n, grading: 0.001 } }),
  'a singular, periodic box': (n) =>
    heated(
      { box: { size: [1, 1], cells: [10 * n, 10 * n] }, periodic: [['xmin', 'xmax']] },
      // Only a transient case may float. Its matrix is taken without the storage.
      {
        material: { conductivity: 1, density: 1, specificHeat: 1 },
        heatSource: 'sin(2*pi*x) + cos(pi*y)',
        initial: { temperature: 0 },
        boundaries: { '*': 'insulated' },
        time: { end: 1, step: 1 },
      },
    ),
  drifting: (n) => heated(sphere(n), { material: { conductivity: 'exp(t*x)' } }),
};

/** Their entries differ by 1e8, which hides the last digits of a residual. */
export const MOST_STRETCHED = {
  'a layer graded to cells of 10,000:1': (n) =>
    heated({ box: { size: [1, 1], cells: [10 * n, 10 * n], grading: [1, 1e5] } }),
  'flat cells of 10,000:1': (n) =>
    heated(
      { box: { size: [1, 1, 1e-4], cells: [2 * n, 2 * n, 2 * n] } },
      { boundaries: { xmin: { temperature: 0 }, '*': 'insulated' } },
    ),
  'long cells of 10,000:1': (n) =>
    heated({ box: { size: [1e4, 1, 1], cells: [2 * n, 2 * n, 2 * n] } }),
};

/** For each case, a result for each of `times`. */
export async function countIterations(cases, threads, times) {
  const problems = cases.map((input) => {
    const { settings } = loadCase(input);
    const mesh = buildMesh(settings.mesh, '.', { notice() {}, expectCells() {} });
    return { settings, times, whole: mesh };
  });
  const [results] = await runTeam(new URL('multigrid-program.js', import.meta.url), problems, {
    size: threads,
  });
  return results;
}
