import { join } from 'node:path';
import { writePolyMesh } from '#src/formats/polymesh/write';
import { mixedCube, polyhedralCube, prismCube, skewedCube, tetrahedralCube } from './meshes.js';
import { solve } from './running.js';
import { temporaryFolder } from './system.js';

export const CELL_SHAPES = {
  tetrahedra: (n) => tetrahedralCube(n, { distortion: 0.3 }),
  prisms: (n) => prismCube(n, { distortion: 0.3 }),
  'mixed cells': (n) => mixedCube(n, { distortion: 0.3 }),
  polyhedra: (n) => polyhedralCube(n, { distortion: 0.3 }),
  'skewed hexahedra': (n) => skewedCube(n),
};

export function saved(mesh) {
  const folder = join(temporaryFolder(), 'polyMesh');
  writePolyMesh(folder, mesh);
  return folder;
}

/** On the unit cube with k = 2, with a temperature, a flux and a convection condition. */
function onCube(exact, slopeX, slopeY, heatSource) {
  return {
    material: { conductivity: 2 },
    heatSource,
    boundaries: {
      xmax: { heatFlux: `2 * (${slopeX})` },
      ymax: { convection: { coefficient: 4, ambient: `${exact} + 0.5 * (${slopeY})` } },
      '*': { temperature: exact },
    },
    exact,
  };
}

export const LINEAR = {
  ...onCube('1 + 2*x - 3*y + z', '2', '-3', 0),
  solver: { tolerance: 1e-12 },
};

export const SMOOTH = onCube(
  'sin(2*x + 1) * cos(3*y) * exp(z)',
  '2 * cos(2*x + 1) * cos(3*y) * exp(z)',
  '-3 * sin(2*x + 1) * sin(3*y) * exp(z)',
  '24 * sin(2*x + 1) * cos(3*y) * exp(z)',
);

/** The L2 order between two mesh files. */
export async function observedOrder(files, settings, options) {
  const runs = [];
  for (const file of files)
    runs.push((await solve({ mesh: { file }, ...SMOOTH, ...settings }, options)).summary);
  const [coarse, fine] = runs;
  return (3 * Math.log(coarse.error.l2 / fine.error.l2)) / Math.log(fine.cells / coarse.cells);
}
