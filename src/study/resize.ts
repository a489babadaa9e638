// Makes a generated mesh finer or coarser, by overrides of its cell counts.
import type { MeshSettings } from '../case/mesh-schema.js';
import type { Grading } from '../mesh/generators/grading.js';

export type GeneratedMesh = Exclude<MeshSettings, { file: string }>;

/** One number of cells in a case. */
interface Division {
  readonly key: string;
  readonly cells: number;
  /** One that gives a width, which must shrink as the cells do. */
  readonly grading?: { readonly key: string; readonly law?: Grading };
}

interface Axes {
  readonly cells: readonly number[];
  readonly grading?: readonly Grading[];
}

function alongAxes(key: string, { cells, grading }: Axes): Division[] {
  return cells.map((count, axis) => ({
    key: `${key}.cells.${axis}`,
    cells: count,
    grading: { key: `${key}.grading.${axis}`, law: grading?.[axis] },
  }));
}

function divisionsOf(mesh: GeneratedMesh): Division[] {
  if ('box' in mesh) {
    // A box that is one cell thick stands for a problem of fewer dimensions.
    const axes = alongAxes('mesh.box', mesh.box);
    return axes.some(({ cells }) => cells > 1) ? axes.filter(({ cells }) => cells > 1) : axes;
  }
  if ('blocks' in mesh) {
    return mesh.blocks.blocks.flatMap((block, k) => alongAxes(`mesh.blocks.blocks.${k}`, block));
  }
  const { cells, radialCells, grading, layers } = mesh.sphere;
  const radial = (
    key: string,
    count: string,
    own: { cells?: number; grading?: Grading },
  ): Division[] =>
    own.cells === undefined && typeof own.grading !== 'object'
      ? []
      : [
          {
            key: `${key}.${count}`,
            cells: own.cells ?? cells,
            grading: { key: `${key}.grading`, law: own.grading },
          },
        ];
  return [
    { key: 'mesh.sphere.cells', cells },
    ...radial('mesh.sphere', 'radialCells', { cells: radialCells, grading }),
    ...(layers ?? []).flatMap((layer, k) => radial(`mesh.sphere.layers.${k}`, 'cells', layer)),
  ];
}

export const cellCountsOf = (mesh: GeneratedMesh): number[] =>
  divisionsOf(mesh).map(({ cells }) => cells);

/** The number of directions in which `resize` adds cells. */
export function dimensionsOf(mesh: GeneratedMesh): number {
  if ('sphere' in mesh) return 3;
  return 'box' in mesh ? divisionsOf(mesh).length : mesh.blocks.blocks[0].cells.length;
}

export const resizeCount = (cells: number, factor: number): number =>
  Math.max(1, Math.round(cells * factor));

/** The overrides that give `factor` times the cells in each direction, as nearly as can be. */
export function resize(mesh: GeneratedMesh, factor: number): string[] {
  return divisionsOf(mesh).flatMap(({ key, cells, grading }) => {
    const count = resizeCount(cells, factor);
    if (count === cells) return [];
    const width = Object.entries(grading?.law ?? {})
      .filter(([name]) => name.endsWith('Cell'))
      .map(([name, given]) => `${grading?.key}.${name}=${(Number(given) * cells) / count}`);
    return [`${key}=${count}`, ...width];
  });
}
