// The vocabulary in which physics writes its equations, as in
//   fvm.ddt([ρ, c], T).minus(fvm.laplacian(k, T, schemes)).equals(fvm.source(q, T))
import { Bounds, type BoundsParts } from './bounds.js';
import { Convection, type ConvectionOptions } from './convection/convection.js';
import { keepsBounds, type ConvectionScheme } from './convection/schemes.js';
import type { Medium } from './diffusion/diffusivity.js';
import { Laplacian, type DiffusionSchemes } from './diffusion/laplacian.js';
import { Equation, type SignedTerm } from './equation.js';
import type { FaceFlux } from './fields/face-flux.js';
import type { ScalarField } from './fields/scalar-field.js';
import type { VectorField } from './fields/vector-field.js';
import { ViscousStress, type StressParts } from './flow/viscous-stress.js';
import type { Property } from './property.js';
import { Storage } from './storage.js';
import { Recorded } from './terms/adapters.js';
import { Source } from './terms/source.js';
import type { Term } from './terms/term.js';
import {
  VectorEquation,
  type Inertia,
  type SignedVectorTerm,
  type VectorTerm,
} from './vector-equation.js';

/** One side of an equation for `field`. */
export class Side {
  constructor(
    private readonly field: ScalarField,
    private readonly terms: readonly SignedTerm[],
    private readonly storage?: Storage,
  ) {}

  plus(term: Term): Side {
    return new Side(this.field, [...this.terms, { term, sign: 1 }], this.storage);
  }

  minus(term: Term): Side {
    return new Side(this.field, [...this.terms, { term, sign: -1 }], this.storage);
  }

  equals(...terms: Term[]): Equation {
    const moved = this.terms.map((left) => ({ term: left.term, sign: -left.sign }));
    return new Equation(this.field, this.storage, [
      ...moved,
      ...terms.map((term) => ({ term, sign: 1 })),
    ]);
  }
}

/** One side of an equation for a vector. */
export class VectorSide {
  constructor(
    private readonly field: VectorField,
    private readonly inertia: Inertia,
    private readonly terms: readonly SignedVectorTerm[] = [],
  ) {}

  plus(term: VectorTerm): VectorSide {
    return new VectorSide(this.field, this.inertia, [...this.terms, { term, sign: -1 }]);
  }

  minus(term: VectorTerm): VectorSide {
    return new VectorSide(this.field, this.inertia, [...this.terms, { term, sign: 1 }]);
  }

  equals(...terms: VectorTerm[]): VectorEquation {
    const sources = terms.map((term) => ({ term, sign: 1 }));
    return new VectorEquation(this.field, this.inertia, [...this.terms, ...sources]);
  }
}

/** ρ ∂u/∂t */
export function vectorDdt(inertia: Inertia, field: VectorField): VectorSide {
  return new VectorSide(field, inertia);
}

/** ρ u·∇u, component by component. */
export class VectorConvection implements VectorTerm {
  readonly parts: readonly Convection[];

  /** With `record`, each component leaves its last value there [N]. */
  constructor(
    flux: FaceFlux,
    { components }: VectorField,
    options: Pick<ConvectionOptions, 'scheme' | 'factor' | 'cellFactors' | 'slopeShares'>,
    private readonly record?: readonly Float64Array[],
  ) {
    this.parts = components.map(({ field, diffusion }) => {
      const siblings = components.filter((other) => other.field !== field);
      return new Convection(flux, field, { ...options, diffusion, siblings, isAdvective: true });
    });
  }

  component(axis: number): Term[] {
    return [this.record ? new Recorded(this.parts[axis], this.record[axis]) : this.parts[axis]];
  }
}

export function divStress(velocity: VectorField, parts: StressParts): ViscousStress {
  return new ViscousStress(velocity, parts);
}

/** The product of `factors` times ∂φ/∂t. */
export function ddt(factors: readonly Property[], field: ScalarField): Side {
  return new Side(field, [], new Storage(field, factors));
}

/** Stands in for `ddt` where ∂φ/∂t = 0. */
export function steady(field: ScalarField): Side {
  return new Side(field, []);
}

export function div(flux: FaceFlux, field: ScalarField, options: ConvectionOptions): Convection {
  return new Convection(flux, field, options);
}

export function laplacian(
  medium: Medium,
  field: ScalarField,
  schemes: DiffusionSchemes,
  maySingle?: boolean,
): Laplacian {
  return new Laplacian(medium, field, schemes, maySingle);
}

export function source(strength: Property, field: ScalarField): Source {
  return new Source(strength, field);
}

/** The physical bounds of a scalar, if its scheme keeps to them. Its diffusion then does too. */
export function boundsFor(
  scheme: ConvectionScheme,
  field: ScalarField,
  parts: BoundsParts & { readonly diffusion: Laplacian },
): Bounds | undefined {
  if (!keepsBounds(scheme)) return undefined;
  const bounds = new Bounds(field, parts);
  parts.diffusion.keepWithin(bounds);
  return bounds;
}
