import * as z from 'zod';
import { refuse } from '../physics/settings.js';

const positive = z.number().positive();
const count = z.int().min(1);
const name = z.string().min(1);

/** A list with an entry for x, for x and y, or for x, y and z. */
export function perAxis<Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> {
  return z.array(entry).min(1).max(3);
}

/** A list of up to 10,000 entries, which is more than a case file has room for. */
function listOf<Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> {
  return z.array(entry).min(1).max(10_000);
}

/** Each of `lists` must have an entry for every axis. `reason` says what sets their number. */
function checkAxes(
  context: z.RefinementCtx,
  lists: Record<string, readonly unknown[] | undefined>,
  axes: number,
  reason: string,
): void {
  for (const [key, list] of Object.entries(lists)) {
    if (list === undefined || list.length === axes) continue;
    const problem = `This list has length ${list.length}, but ${reason}.`;
    refuse(context, [key], `${problem} Give each one entry for every axis.`);
  }
}

const byWidth = [
  z.strictObject({
    firstCell: positive.describe('The width of the first cell, in m; the rest are geometric.'),
  }),
  z.strictObject({
    lastCell: positive.describe('The width of the last cell, in m; the rest are geometric.'),
  }),
] as const;

const radialGrading = z
  .union([positive, ...byWidth])
  .optional()
  .describe('The outermost radial cell width over the innermost, or the width of either.');

const layer = z.strictObject({
  name: name.describe('The name of its zone.'),
  radius: positive.optional().describe("Its outer radius, in m; the sphere's by default."),
  cells: count.optional().describe('The number of cells across it; "cells" by default.'),
  grading: radialGrading,
});

const sphere = z
  .strictObject({
    radius: positive.describe('The radius, in m.'),
    innerRadius: positive
      .optional()
      .describe('That of its hollow, in m, which has the patch "inner".'),
    octant: z
      .boolean()
      .optional()
      .describe('Whether only the part with positive x, y and z is meshed.'),
    cells: count.describe('The number of cells along an edge of each block.'),
    radialCells: count
      .optional()
      .describe('The number of cells from the central block to the surface; "cells" by default.'),
    grading: radialGrading,
    layers: listOf(layer).optional().describe('Concentric zones, from the centre outwards.'),
  })
  .superRefine((settings, context) => {
    if ((settings.innerRadius ?? 0) >= (settings.layers?.[0].radius ?? settings.radius))
      refuse(
        context,
        ['innerRadius'],
        'This leaves the innermost layer no thickness. Make it smaller.',
      );
    if (!settings.layers) return;
    for (const key of ['radialCells', 'grading'] as const) {
      if (settings[key] === undefined) continue;
      refuse(context, [key], 'Each layer has its own "cells" and "grading". Remove this key.');
    }
    const radii = settings.layers.map(({ radius }) => radius ?? settings.radius);
    const misplaced = radii.findIndex((radius, index) =>
      index + 1 < radii.length ? radius >= radii[index + 1] : radius !== settings.radius,
    );
    if (misplaced < 0) return;
    const rule = `Each radius must be below the next, and the last must be ${settings.radius}.`;
    refuse(context, ['layers', misplaced, 'radius'], `${rule} List the layers from the centre.`);
  })
  .describe('A sphere of seven blocks about the origin. Its patch is "surface".');

const grading = z.union([
  positive.describe('The last cell width over the first.'),
  ...byWidth,
  z.strictObject({
    parabolic: z
      .number()
      .min(0)
      .describe('The k of a parabola k s (1 − s), whose equal arcs are the cells.'),
  }),
]);

const box = z
  .strictObject({
    size: perAxis(positive).describe('The length along each of 1, 2 or 3 axes, in m.'),
    cells: perAxis(count).describe('The number of cells along each axis.'),
    origin: perAxis(z.number()).optional().describe('The lowest corner, in m; zero by default.'),
    grading: perAxis(grading).optional().describe('How cell widths vary along each axis.'),
  })
  .superRefine(({ size, ...lists }, context) => {
    checkAxes(context, lists, size.length, `"size" has length ${size.length}`);
  })
  .describe('A slab, rectangle or box. Its patches are xmin, xmax, ymin, ymax, zmin and zmax.');

const position = z.array(z.number()).min(2).max(3);
const vertex = z.union([z.int().min(0), name]);

const block = z
  .strictObject({
    corners: z.array(vertex).min(4).max(8).describe('Its 4 or 8 vertices, in order round it.'),
    cells: perAxis(count).describe('The cells from corner 1 to corners 2, 4 and, in 3D, 5.'),
    grading: perAxis(grading).optional().describe('How cell widths vary in those directions.'),
    zone: name.optional().describe('The zone that its cells belong to.'),
  })
  .superRefine(({ corners, cells, grading }, context) => {
    const axes = Math.log2(corners.length);
    if (Number.isInteger(axes)) {
      checkAxes(context, { cells, grading }, axes, `the block is ${axes}D`);
    } else {
      refuse(context, ['corners'], 'A block has 4 corners in 2D, and 8 in 3D.');
    }
  });

const between = z.array(vertex).length(2).describe('The vertices at its two ends.');

const edge = z.union([
  z.strictObject({ through: position.describe('A point on a circular arc.'), between }),
  z.strictObject({ centre: position.describe('The centre of a circular arc.'), between }),
  z.strictObject({ spline: listOf(position).describe('Points on a smooth curve.'), between }),
  z.strictObject({ polyline: listOf(position).describe('Points joined by lines.'), between }),
]);

const blocks = z
  .strictObject({
    vertices: z
      .union([listOf(position), z.record(z.string(), position)])
      .describe('Points of 2 or 3 coordinates, in m: by name, or in a list counted from 0.'),
    blocks: listOf(block).describe('Blocks, which join where they have vertices in common.'),
    edges: listOf(edge).optional().describe('The edges that are not straight.'),
    patches: z
      .record(z.string(), listOf(z.array(vertex).min(2).max(4)))
      .optional()
      .describe('The sides of each patch, by their vertices. The rest form the patch "unnamed".'),
  })
  .describe('Quadrilateral or hexahedral blocks, with straight or curved edges.');

const file = name.describe(
  'A Gmsh or Plot3D file, or an OpenFOAM polyMesh or case folder, relative to the case file.',
);

const where = z
  .union([z.number(), z.string()])
  .describe('A condition on x, y, z and r, in m, that holds at its centres.');

const patchPick = z.strictObject({
  where,
  from: name.optional().describe('The patch, group or wildcard from which faces are taken.'),
});

/** What may be done to a mesh, wherever it comes from. */
const changes = {
  scale: positive.optional().describe('A factor on every coordinate: 0.001 for a mesh in mm.'),
  axisymmetric: z
    .boolean()
    .optional()
    .describe('Whether a 2D mesh is the section of a body of revolution about the x axis.'),
  zones: z
    .record(z.string(), z.strictObject({ where }))
    .optional()
    .describe('New zones, by name, picked by the centres of their cells.'),
  patches: z
    .record(z.string(), patchPick)
    .optional()
    .describe('New patches, by name, picked by the centres of their faces.'),
  periodic: listOf(z.array(name).length(2))
    .optional()
    .describe('Pairs of patches that are joined by a translation or a rotation.'),
};

const numbered = z.record(z.string(), listOf(count)).optional();
const corner = z.array(z.number()).length(3);
const localSize = positive.describe("The size of the cells there, in the file's units.");

const geometry = z.strictObject({
  geometry: name
    .refine(
      (path) => /\.(step|stp|stl|geo)$/i.test(path),
      'Name a file that ends in .step, .stp, .stl or .geo.',
    )
    .describe('A STEP, STL or .geo file for Gmsh to mesh, relative to the case file.'),
  size: positive.optional().describe("The size of the cells, in the file's units."),
  surfaces: numbered.describe(
    'Patches, by name, with the numbers that "haloflow mesh" gives their surfaces.',
  ),
  volumes: numbered.describe('Zones, by name, with the numbers of their solids.'),
  refine: listOf(
    z.union([
      z.strictObject({
        near: listOf(count).describe('The numbers of some surfaces.'),
        size: localSize,
      }),
      z.strictObject({
        within: z.array(corner).length(2).describe('The lowest and the highest corner of a box.'),
        size: localSize,
      }),
    ]),
  )
    .optional()
    .describe('Places with smaller cells.'),
  prisms: z
    .strictObject({
      firstCell: positive.describe("The thickness of the first, in the file's units."),
      count: count.max(50).default(3).describe('The number of layers.'),
      growth: z.number().min(1).max(3).default(1.2).describe('Each thickness over the one before.'),
    })
    .optional()
    .describe('Layers of prisms under every surface of an STL file.'),
  ...changes,
});

/** Loading the case adds the `file` that Gmsh's mesh is kept in. */
export type GeometrySettings = z.output<typeof geometry> & { file: string };

export const mesh = z
  .union([
    z.strictObject({ sphere, ...changes }),
    z.strictObject({ box, ...changes }),
    z.strictObject({ blocks, ...changes }),
    z.strictObject({ file, ...changes }),
    geometry as z.ZodType as z.ZodType<GeometrySettings, z.input<typeof geometry>>,
  ])
  .describe('The mesh: a sphere, a box, blocks, a file or a geometry.');

export type MeshSettings = z.output<typeof mesh>;
