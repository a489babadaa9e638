import type { LocalPatch } from '../mesh/subdomain.js';
import type { Property } from './property.js';

/**
 * Every condition is a relation a φ + b q = c on each boundary face, between the face's value φ
 * and the diffusive flux q that enters the domain through unit area.
 */
export interface BoundaryRelations {
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly c: Float64Array;
}

export interface BoundaryCondition {
  /** What has to be redone when time moves on: nothing, c alone, or a and b too. */
  readonly variesInTime: 'nothing' | 'values' | 'matrix';
  fill(out: BoundaryRelations, centres: Float64Array, patch: LocalPatch, time: number): void;
}

function fixedRelation(a: number, b: number, c: Property): BoundaryCondition {
  return {
    variesInTime: c.variesInTime ? 'values' : 'nothing',
    fill(out, centres, { start, end }, time) {
      out.a.fill(a, start, end);
      out.b.fill(b, start, end);
      c.fill(out.c, centres, time, start, end);
    },
  };
}

export const fixedValue = (value: Property): BoundaryCondition => fixedRelation(1, 0, value);
export const fixedFlux = (flux: Property): BoundaryCondition => fixedRelation(0, 1, flux);
