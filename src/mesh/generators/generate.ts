import { SettingError } from '../../support/errors.js';
import type { Mesh } from '../mesh.js';
import { product } from './block.js';
import { boxMesh } from './box.js';
import type { BoxSettings } from './box.js';
import { sphereMesh } from './sphere.js';
import type { SphereSettings } from './sphere.js';

/** One shape, and optionally the length of its unit. */
export interface MeshSettings {
  readonly sphere?: SphereSettings;
  readonly box?: BoxSettings;
  /** Metres per unit. The unused directions of a 1D or 2D mesh stay 1 m thick. */
  readonly scale?: number;
}

export function generateMesh(settings: MeshSettings): Mesh {
  const mesh = settings.sphere ? sphereMesh(settings.sphere) : boxMesh(requireBox(settings));
  const { scale = 1 } = settings;
  if (scale !== 1) scalePoints(mesh, scale);
  return mesh;
}

/** How many cells `generateMesh` would make, without making them. */
export function countCells(settings: MeshSettings): number {
  if (!settings.sphere) return product(requireBox(settings).cells);
  const { cells, radialCells = cells } = settings.sphere;
  return cells ** 2 * (cells + 6 * radialCells);
}

function requireBox({ box }: MeshSettings): BoxSettings {
  if (!box) throw new SettingError(['mesh'], 'The mesh has no shape. Give it a sphere or a box.');
  return box;
}

function scalePoints({ points, dimensions }: Mesh, scale: number): void {
  for (let at = 0; at < points.length; at += 3) {
    for (let direction = 0; direction < dimensions; direction++) points[at + direction] *= scale;
  }
}
