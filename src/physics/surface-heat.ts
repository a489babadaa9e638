import type { Laplacian } from '../fv/diffusion/laplacian.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { dot } from '../mesh/vectors.js';
import { totalsByName } from './patches.js';
// The temperature and the heat flux on the boundary. Both functions are collective.

/** `heatFlux` is what is conducted into the mesh [W/m²]. */
export function heatOnSurface(
  mesh: Subdomain,
  conduction: Laplacian,
): Record<'temperature' | 'heatFlux', Float64Array> {
  const { areas, count } = mesh.boundary;
  const gradients = conduction.boundaryGradients();
  return {
    temperature: Float64Array.from({ length: count }, (_, f) =>
      conduction.boundaryValue(f, gradients),
    ),
    heatFlux: Float64Array.from(
      { length: count },
      (_, f) => conduction.boundaryInflow(f, gradients) / (Math.sqrt(dot(areas, f, areas, f)) || 1),
    ),
  };
}

/** The mean over each patch and group, weighted by area unless there are `weights`. One without any weight is left out. */
export function meansByName(
  mesh: Subdomain,
  values: Float64Array,
  weights?: Float64Array,
): Map<string, number> {
  const { areas } = mesh.boundary;
  const weightOn = (f: number): number => weights?.[f] ?? Math.sqrt(dot(areas, f, areas, f));
  const [totals, sizes, sums] = [
    weightOn,
    (f: number) => Math.abs(weightOn(f)),
    (f: number) => weightOn(f) * values[f],
  ].map((valueOn) => totalsByName(mesh, mesh.sumOverPatches(valueOn)));
  return new Map(
    [...totals].flatMap(([name, total]) =>
      Math.abs(total) > 1e-6 * (sizes.get(name) ?? 0)
        ? [[name, (sums.get(name) ?? 0) / total]]
        : [],
    ),
  );
}
