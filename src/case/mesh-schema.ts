import { z } from 'zod';
import { refuse } from '../physics/settings.js';

const positive = z.number().positive();
const count = z.int().min(1);

/** A list with an entry for x, for x and y, or for x, y and z. */
export function perAxis<Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> {
  return z.array(entry).min(1).max(3);
}

const sphere = z
  .strictObject({
    radius: positive.describe('The radius, in m.'),
    cells: count.describe('The number of cells along an edge of each block.'),
    radialCells: count
      .optional()
      .describe('The number of cells from the central block to the surface; "cells" by default.'),
    grading: positive.optional().describe('The outermost radial cell width over the innermost.'),
  })
  .describe('A sphere of seven blocks about the origin. Its patch is "surface".');

const grading = z.union([
  positive.describe('The last cell width over the first.'),
  z.strictObject({
    firstCell: positive.describe('The width of the first cell, in m; the rest are geometric.'),
  }),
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
  .superRefine((settings, context) => {
    const axes = settings.size.length;
    for (const key of ['cells', 'origin', 'grading'] as const) {
      const entries = settings[key]?.length ?? axes;
      if (entries !== axes) {
        const problem = `This list has length ${entries}, but "size" has length ${axes}.`;
        refuse(context, [key], `${problem} Give each one entry for every axis.`);
      }
    }
  })
  .describe('A slab, rectangle or box. Its patches are xmin, xmax, ymin, ymax, zmin and zmax.');

const scale = positive.optional().describe('A factor on every coordinate: 0.001 for a mesh in mm.');

export const mesh = z
  .union([z.strictObject({ sphere, scale }), z.strictObject({ box, scale })])
  .describe('The mesh: a sphere or a box.');
