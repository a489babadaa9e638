import type { Subdomain } from '../../mesh/subdomain.js';

/** Whatever a field can be derived from. */
export interface Versioned {
  /** Rises with each change. */
  readonly version: number;
  /** Recomputes it, if one of its own inputs has changed. Collective. */
  update?(): void;
}

/** A value in each cell. Reading it never communicates. */
export interface CellField extends Versioned {
  readonly mesh: Subdomain;
  /** Owned cells, then room for the halo. */
  readonly values: Float64Array;
}

/** Brings some inputs up to date, and returns a number that rises when any of them changes. Collective. */
export function versionOf(inputs: readonly Versioned[] = []): number {
  let sum = 0;
  for (const input of inputs) {
    input.update?.();
    sum += input.version;
  }
  return sum;
}

/** A field that knows its inputs, and is computed again only after one has changed. */
export class DerivedField implements CellField {
  readonly values: Float64Array;
  version = 0;
  private inputVersion = NaN;

  /** `compute` fills in the owned cells. */
  constructor(
    readonly mesh: Subdomain,
    private readonly inputs: readonly Versioned[],
    private readonly compute: (values: Float64Array) => void,
  ) {
    this.values = mesh.newCellArray();
  }

  update(): void {
    const inputVersion = versionOf(this.inputs);
    if (inputVersion === this.inputVersion) return;
    this.inputVersion = inputVersion;
    this.compute(this.values);
    this.version++;
  }

  /** Its values, up to date. Collective. */
  read(): Float64Array {
    this.update();
    return this.values;
  }
}
