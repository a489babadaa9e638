import * as z from 'zod';
import { quantity, refuse, time } from '../settings.js';

const positive = z.number().positive();
const factor = z.number().gt(0).max(1);

const boundary = z.union([
  z.strictObject({
    velocity: z
      .array(quantity({ isGiven: true }))
      .length(2)
      .describe('The velocity of the fluid on the patch, in m/s.'),
  }),
  z.enum(['wall']).describe('A fixed wall without slip.'),
]);

const schemes = z.strictObject({
  convection: z
    .enum(['upwind', 'central', 'quick'])
    .default('quick')
    .describe('How the velocity that crosses a face is found.'),
  diffusion: z
    .enum(['secondOrder', 'fourthOrder'])
    .default('secondOrder')
    .describe('The stencil of the viscous term.'),
});

const relaxation = z.strictObject({
  velocity: factor.optional().describe('The under-relaxation of the momentum equations.'),
  pressure: factor.optional().describe('The share of each pressure correction that is applied.'),
});

const solver = z.strictObject({
  algorithm: z
    .enum(['scgs', 'simple'])
    .default('simple')
    .describe('How pressure and velocity are coupled.'),
  tolerance: z
    .number()
    .gt(0)
    .lt(1)
    .default(1e-6)
    .describe('The largest residual of a converged flow, independent of units.'),
  maxIterations: z.int().min(1).default(50_000).describe('The most outer iterations.'),
  relaxation: relaxation.prefault({}).describe('By default, chosen to suit the algorithm.'),
});

/** The keys of a flow on a staggered grid. `checkStaggered` holds the rules for its mesh. */
export const staggeredKeys = z.strictObject({
  material: z
    .strictObject({
      density: positive.describe('The density, in kg/m³.'),
      viscosity: positive.describe('The dynamic viscosity, in Pa s.'),
    })
    .describe('The properties of the fluid.'),
  boundaries: z
    .record(z.string(), boundary)
    .describe('The condition on each patch of the mesh, by name or wildcard.'),
  time: time.optional().describe('Not allowed: the staggered methods are steady.'),
  schemes: schemes.prefault({}).describe('The discretisation in space.'),
  solver: solver.prefault({}).describe('The iteration.'),
});

export type StaggeredSettings = z.output<typeof staggeredKeys>;

interface AnyMesh {
  readonly box?: { readonly cells: readonly number[]; readonly grading?: readonly unknown[] };
  readonly scale?: number;
  readonly axisymmetric?: boolean;
  readonly periodic?: unknown;
  readonly patches?: unknown;
}

export function checkStaggered(
  settings: StaggeredSettings & { mesh: AnyMesh },
  context: z.RefinementCtx,
): void {
  const need = (key: string[], what: string): void =>
    refuse(
      context,
      key,
      `A staggered grid needs ${what}. Otherwise use "physics: incompressible".`,
    );
  const { box, axisymmetric, periodic, patches } = settings.mesh;
  if (settings.time) need(['time'], 'a steady case, without this key');
  if (!box) return need(['mesh'], 'a uniform 2D "box" as its mesh');
  if (box.cells.length !== 2 || box.cells.includes(1))
    need(['mesh', 'box', 'cells'], 'two dimensions, with at least 2 cells along each');
  if (box.grading?.some((ratio) => ratio !== 1))
    need(['mesh', 'box', 'grading'], 'cells of one size');
  if (axisymmetric) need(['mesh', 'axisymmetric'], 'a plane mesh');
  if (periodic) need(['mesh', 'periodic'], 'a velocity on all four sides');
  if (patches) need(['mesh', 'patches'], 'one condition, which may vary, for each whole side');
}
