import type { Mesh } from '../mesh.js';
import { scaleMesh } from '../scale.js';
import type { BlockStructure } from './block-layout.js';
import { wholeBlockMesh } from './block-mesh.js';
import { product } from './block.js';
import { boxBlocks, type BoxSettings } from './box.js';
import { multiBlocks, type MultiBlockSettings } from './multi-block.js';
import { countSphereCells, sphereBlocks, type SphereSettings } from './sphere.js';

export type Shape = (
  | { readonly sphere: SphereSettings }
  | { readonly box: BoxSettings }
  | { readonly blocks: MultiBlockSettings }
) & {
  /** Metres per unit. The unused directions of a 1D or 2D mesh stay 1 m thick. */
  readonly scale?: number;
};

/** Before any scale. */
export function blocksOf(shape: Shape): BlockStructure {
  if ('sphere' in shape) return sphereBlocks(shape.sphere);
  return 'box' in shape ? boxBlocks(shape.box) : multiBlocks(shape.blocks);
}

/** The whole mesh. */
export const generateMesh = (shape: Shape): Mesh =>
  scaleMesh(wholeBlockMesh(blocksOf(shape)), shape.scale ?? 1);

/** How many cells `generateMesh` would make, without making them. */
export function countCells(shape: Shape): number {
  if ('sphere' in shape) return countSphereCells(shape.sphere);
  const blocks = 'box' in shape ? [shape.box] : shape.blocks.blocks;
  return blocks.reduce((total, { cells }) => total + product(cells), 0);
}
