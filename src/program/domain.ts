import * as z from 'zod';
import { validate } from '../case/validate.js';
import { writeVtuOnce } from '../formats/vtu.js';
import { ScalarField } from '../fv/fields/scalar-field.js';
import { property } from '../fv/property.js';
import { findCellFaces, type CellFaces } from '../mesh/cell-faces.js';
import type { MeshPiece } from '../mesh/mesh.js';
import { Subdomain } from '../mesh/subdomain.js';
import { gatherWhole } from '../parallel/gather-all.js';
import { Gather } from '../parallel/gather.js';
import { matchPatches } from '../physics/patches.js';
import { quantity } from '../physics/settings.js';
import { scalarCondition } from '../physics/transport/boundaries.js';
import { scalarBoundary } from '../physics/transport/boundary-schema.js';
import { InputError } from '../support/errors.js';
import { DomainLaplacian } from './laplacian.js';
import { Newton } from './newton.js';
import type { Boundaries, Domain, Field, Laplacian, SolveLimits, Value } from './types.js';

type Shape = Parameters<Domain['evaluate']>[0];

const CALLS = [
  'field',
  'laplacian',
  'evaluate',
  'gradient',
  'solve',
  'integral',
  'max',
  'gather',
  'write',
  'return',
] as const;

/** A subdomain as a user's program sees it. It checks whatever it is given. */
export class MeshDomain implements Domain {
  readonly cellCount: number;
  readonly centres: Float64Array;
  readonly volumes: Float64Array;
  readonly isFirst: boolean;
  time = 0;
  readonly mesh: Subdomain;
  private readonly fields = new Map<Field, ScalarField>();
  /** By their number of fields. One at work is taken out, since its residuals may need another. */
  private readonly idleSolvers = new Map<number, Newton[]>();
  private slabs?: Gather;
  private readonly cells: { readonly mesh: MeshPiece; readonly cellFaces: CellFaces };

  constructor(piece: MeshPiece) {
    this.cells = { mesh: piece, cellFaces: findCellFaces(piece) };
    const mesh = (this.mesh = new Subdomain(piece, { piece: true }, this.cells.cellFaces));
    this.cellCount = mesh.cellCount;
    this.centres = mesh.centres.slice(0, 3 * mesh.cellCount);
    this.volumes = mesh.volumes.map((volume) => volume * mesh.multiplicity);
    this.isFirst = mesh.comm.rank === 0;
  }

  evaluate(value: Shape): Float64Array {
    const { centres: points, volumes, time } = this;
    if (typeof value === 'function')
      return volumes.map((_, P) => value(points[3 * P], points[3 * P + 1], points[3 * P + 2]));
    const { at } = property(validate(quantity({ isGiven: true }), value, ['value']), ['value']);
    return volumes.map((_, P) => at({ points, time }, P, NaN));
  }

  field(initial: Shape, boundaries: Boundaries): Field {
    this.keepStep('field');
    const given = validate(z.record(z.string(), scalarBoundary), boundaries, ['boundaries']);
    const conditions = matchPatches(this.mesh, Object.keys(given), 'zeroGradient').map((name) =>
      name === undefined
        ? scalarCondition('symmetry', [])
        : scalarCondition(given[name], ['boundaries', name]),
    );
    const own = new ScalarField('field', this.mesh, conditions);
    own.owned.set(this.evaluate(initial));
    const field = Object.freeze({ values: own.owned });
    this.fields.set(field, own);
    return field;
  }

  laplacian(field: Field, coefficient: Value = 1): Laplacian {
    this.keepStep('laplacian');
    const key = ['coefficient'];
    const k = property(
      validate(quantity({ range: 'positive' }), coefficient, key),
      key,
      'positive',
    );
    return new DomainLaplacian(this, this.own(field), { diffusivity: [k], key });
  }

  solve(
    fields: readonly Field[],
    residuals: () => readonly Float64Array[],
    limits: SolveLimits = {},
  ): number {
    this.keepStep('solve');
    const checked = (): readonly Float64Array[] => {
      const found = residuals();
      if (found?.length === fields.length)
        return found.map((part) => this.ofCells(part, 'A residual'));
      throw new InputError(
        'There is not one residual for each field. Return a list of as many arrays.',
      );
    };
    const unknowns = fields.map((field) => this.own(field).owned);
    const idle = this.idleSolvers.get(fields.length) ?? [];
    this.idleSolvers.set(fields.length, idle);
    const solver = idle.pop() ?? new Newton(this.mesh, fields.length);
    try {
      return solver.solve(unknowns, checked, limits);
    } finally {
      idle.push(solver);
    }
  }

  integral(values: Float64Array): number {
    this.keepStep('integral');
    const own = this.ofCells(values, 'An integrand').reduce(
      (sum, value, P) => sum + value * this.volumes[P],
      0,
    );
    return this.mesh.comm.sum(own);
  }

  max(values: Float64Array): number {
    this.keepStep('max');
    return this.mesh.comm.max(
      this.ofCells(values, 'The argument of max').reduce((a, b) => Math.max(a, b)),
    );
  }

  gather(values: Float64Array): Float64Array {
    this.keepStep('gather');
    const { comm, globalCell, totalCells } = this.mesh;
    return gatherWhole(comm, globalCell, totalCells, [
      this.ofCells(values, 'The argument of gather'),
    ]);
  }

  write(path: string, arrays: Readonly<Record<string, Float64Array>>): void {
    this.keepStep('write');
    const { comm, globalCell, totalCells } = this.mesh;
    const gather = (this.slabs ??= new Gather(comm, globalCell, totalCells));
    const slabs = Object.entries(arrays).map(([name, own]) => {
      const { start, values } = gather.collect([this.ofCells(own, `"${name}"`)]);
      return [name, { start, values: values.slice() }] as const;
    });
    writeVtuOnce(path, this.cells, new Map(slabs), this.time);
  }

  /** Ranks that made different calls would wait for ever, or mix up their sums. */
  keepStep(call: (typeof CALLS)[number]): void {
    const own = CALLS.indexOf(call);
    const other = CALLS[this.mesh.comm.max(own)];
    if (other === call) return;
    throw new InputError(
      `One thread came to "${call}" and another to "${other}". Have all make the same calls, in one order.`,
    );
  }

  ofCells(values: Float64Array, what: string): Float64Array {
    if (values?.length === this.cellCount) return values;
    throw new InputError(`${what} must be an array with a number for each of the domain's cells.`);
  }

  private own(field: Field): ScalarField {
    const own = this.fields.get(field);
    if (own) return own;
    throw new InputError('This is not a field. Pass one that domain.field has made.');
  }
}
