import { clear, kernels } from '../../kernels/kernels.js';
import type { Coefficients } from '../../linear/sparsity.js';
import type { Dependence } from '../property.js';
import { Stale, type Term } from './term.js';

/** A term that has no part in the matrix, and is worked out afresh each time. */
export class Explicit implements Term {
  readonly dependence: Dependence;
  readonly keepsMatrix = true;

  constructor(
    readonly addTo: (out: Float64Array, sign: number) => void,
    variesWithField = true,
  ) {
    this.dependence = { variesInTime: true, variesWithField };
  }

  update(): Stale {
    return Stale.values;
  }

  linearise(): void {}
}

/** A term that leaves its last value in `values`, a cell array. */
export class Recorded implements Term {
  readonly dependence: Dependence;
  readonly keepsMatrix: boolean;
  readonly isUnsymmetric?: boolean;

  constructor(
    private readonly term: Term,
    private readonly values: Float64Array,
  ) {
    this.dependence = term.dependence;
    this.keepsMatrix = term.keepsMatrix;
    this.isUnsymmetric = term.isUnsymmetric;
  }

  update(time: number): Stale {
    return this.term.update(time);
  }

  addTo(out: Float64Array, sign: number): void {
    clear(this.values);
    this.term.addTo(this.values, 1);
    kernels.combine(out, 1, out, sign, this.values, out.length);
  }

  linearise(matrix: Coefficients, sign: number): void {
    this.term.linearise(matrix, sign);
  }
}
