// What the summary says of each patch. Every function here is collective.

import { ScalarField } from '../../fv/fields/scalar-field.js';
import { NetGradient, type PressureRule } from '../../fv/flow/net-gradient.js';
import { changeAlong, valueAt, type Gradients } from '../../fv/gradients/cell-gradients.js';
import type { Reading } from '../../fv/sampler.js';
import type { MeshPart } from '../../mesh/part.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference } from '../../mesh/vectors.js';
import type { PatchReadings, OutputField } from '../model.js';
import { forcesByName, totalsByName } from '../patches.js';
import { areaOf } from './boundaries/openings.js';
import type { Flow } from './flow.js';
import type { TransportedScalar } from './transported-scalar.js';

/** What acts on each boundary face. All readings are linear in these, so their means give mean readings. */
export interface Loads {
  /** [Pa] */
  readonly pressure: Float64Array;
  readonly solidsPressure?: Float64Array;
  /** Each component of the viscous force [N]. */
  readonly tractions: readonly Float64Array[];
  /** The volume that leaves [m³/s], by the name of its reading. */
  readonly outflows: Readonly<Record<string, Float64Array>>;
}

/** Fits gradients to any field of a flow's cells, as to its pressure. */
export class PressureFit {
  private fit?: { readonly field: ScalarField; readonly gradient: NetGradient };

  constructor(
    private readonly mesh: Subdomain,
    private readonly rules: readonly PressureRule[],
  ) {}

  /** `given` has the values on the boundary faces whose rule is `given`. The result is lent until the next call. */
  gradients(values: Float64Array, given?: Float64Array): Gradients {
    const { mesh, rules } = this;
    if (!this.fit) {
      const field = new ScalarField('', mesh, []);
      this.fit = { field, gradient: new NetGradient(field, rules) };
    }
    const { field, gradient } = this.fit;
    field.owned.set(values);
    field.changed();
    if (given) gradient.boundaryValues.set(given);
    return gradient.extrapolate();
  }

  /** The value on each boundary face: given, or extrapolated from its cell. */
  onBoundary(gradients: Gradients, given?: Float64Array): Float64Array {
    const { boundary, centres } = this.mesh;
    const [out, d] = [new Float64Array(boundary.count), new Float64Array(3)];
    boundary.patches.forEach(({ start, end }, k) => {
      for (let f = start; f < end; f++) {
        difference(d, boundary.centres, f, centres, boundary.owner[f]);
        out[f] =
          given && this.rules[k] === 'given'
            ? given[f]
            : valueAt(gradients, boundary.owner[f], d, 0);
      }
    });
    return out;
  }

  /** As probes take it. */
  reading(gradients: Gradients, given?: Float64Array): Reading {
    const { centres, owner } = this.mesh.boundary;
    const d = new Float64Array(3);
    const held: Reading['held'] = (patch, points, f) => {
      difference(d, points, f, centres, f);
      return given && this.rules[patch] === 'given'
        ? given[f] + changeAlong(gradients, owner[f], d, 0)
        : NaN;
    };
    return { gradients, held, isUnbounded: true };
  }
}

/** Gives the means to show fields that have no conditions of their own, and are not extrapolated to the boundary. */
export function boundedOutputs(
  part: MeshPart,
): (name: string, owned: () => Float64Array) => OutputField {
  const { mesh } = part;
  const fit = new PressureFit(
    mesh,
    mesh.boundary.patches.map(() => 'mirrored'),
  );
  return (name, owned) => ({
    name,
    components: [
      {
        part,
        owned: () => part.spread(owned()),
        read: () => ({ gradients: fit.gradients(owned()) }),
      },
    ],
  });
}

/** Sets each component of the viscous force of all phases on each boundary face [N]. */
export function findTractions({ phases }: Flow, out: readonly Float64Array[]): void {
  for (const traction of out) traction.fill(0);
  for (const { momentum } of phases) momentum.stress.addTractions(out);
}

/** The force of the fluid on a boundary face, along an axis [N]. */
const forceOn = (
  { boundary }: Subdomain,
  { pressure, solidsPressure, tractions }: Loads,
  f: number,
  axis: number,
): number =>
  axis < tractions.length
    ? (pressure[f] + (solidsPressure?.[f] ?? 0)) * boundary.areas[3 * f + axis] + tractions[axis][f]
    : 0;

export function readForces(mesh: Subdomain, loads: Loads): Map<string, number[]> {
  return forcesByName(
    mesh,
    loads.tractions.map((_, axis) => mesh.sumOverPatches((f) => forceOn(mesh, loads, f, axis))),
  );
}

/** About the origin [N m]. A flow without swirl about an axis of symmetry has none. */
function readTorques(mesh: Subdomain, loads: Loads): Map<string, number[]> {
  const { centres } = mesh.boundary;
  const moment = (f: number, i: number, j: number): number =>
    centres[3 * f + i] * forceOn(mesh, loads, f, j);
  // A plane flow turns only about the direction that its mesh leaves out.
  const turns = (axis: number): boolean => !mesh.axis && (mesh.dimensions === 3 || axis === 2);
  const parts = [0, 1, 2].map((axis) => {
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    return mesh.sumOverPatches((f) => (turns(axis) ? moment(f, i, j) - moment(f, j, i) : 0));
  });
  return forcesByName(mesh, parts);
}

export type Readings = Readonly<Record<string, ReadonlyMap<string, number | readonly number[]>>>;

export function readLoads(
  mesh: Subdomain,
  loads: Loads,
): Readings & { force: Map<string, number[]> } {
  const total = (valueOn: (f: number) => number): Map<string, number> =>
    totalsByName(mesh, mesh.sumOverPatches(valueOn));
  const areas = total((f) => areaOf(mesh, f));
  const mean = (values: Float64Array): Map<string, number> =>
    new Map(
      [...total((f) => areaOf(mesh, f) * values[f])].map(([name, sum]) => [
        name,
        sum / (areas.get(name) || 1),
      ]),
    );
  return {
    ...Object.fromEntries(
      Object.entries(loads.outflows).map(([key, outflows]) => [key, total((f) => -outflows[f])]),
    ),
    pressure: mean(loads.pressure),
    ...(loads.solidsPressure && { solidsPressure: mean(loads.solidsPressure) }),
    force: readForces(mesh, loads),
    torque: readTorques(mesh, loads),
  };
}

/** What each scalar's flux brings in: by convection alone for heat, and otherwise with diffusion. */
export function readScalarFlows(scalars: readonly TransportedScalar[]): Readings {
  const entries = scalars.flatMap(({ field, terms: { convection, diffusion, density = 1 } }) => {
    if (!convection) return [];
    const isHeat = field.name === 'temperature';
    const inflows = convection.patchInflows();
    if (!isHeat) diffusion.patchInflows().forEach((inflow, k) => (inflows[k] += inflow));
    return [
      [
        isHeat ? 'enthalpyFlow' : `scalarFlow.${field.name}`,
        totalsByName(
          field.mesh,
          inflows.map((inflow) => density * inflow),
        ),
      ] as const,
    ];
  });
  return Object.fromEntries(entries);
}

export function byPatch(readings: Readings): PatchReadings {
  const patches = new Map<string, PatchReadings[string]>();
  for (const [key, values] of Object.entries(readings))
    values.forEach((value, name) => patches.set(name, { ...patches.get(name), [key]: value }));
  return Object.fromEntries(patches);
}
