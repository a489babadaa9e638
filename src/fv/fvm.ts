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
import type { Property } from './property.js';
import { Storage } from './storage.js';
import { Source } from './terms/source.js';
import type { Term } from './terms/term.js';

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

  equals(term: Term): Equation {
    const moved = this.terms.map((left) => ({ term: left.term, sign: -left.sign }));
    return new Equation(this.field, this.storage, [...moved, { term, sign: 1 }]);
  }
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
): Laplacian {
  return new Laplacian(medium, field, schemes);
}

export function source(strength: Property, field: ScalarField): Source {
  return new Source(strength, field);
}

/** The physical bounds of a scalar, if its scheme keeps to them. Its diffusion then does too. */
export function boundsFor(
  scheme: ConvectionScheme,
  field: ScalarField,
  parts: BoundsParts,
): Bounds | undefined {
  if (!keepsBounds(scheme)) return undefined;
  const bounds = new Bounds(field, parts);
  parts.diffusion.keepWithin(bounds);
  return bounds;
}
