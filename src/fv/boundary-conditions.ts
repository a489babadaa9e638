import {
  dependenceOf,
  isConstant,
  restoringSlope,
  type Dependence,
  type Property,
  type Sites,
} from './property.js';

/**
 * Every condition is a relation a φ + b q = c on each boundary face, between the face's value φ
 * and the diffusive flux q that enters the domain through unit area.
 */
export interface BoundaryRelations {
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly c: Float64Array;
}

export interface BoundaryCondition extends Dependence {
  /** Whether a and b stay as they are, so that the matrix does. */
  readonly keepsMatrix: boolean;
  /** Sets face f's relation. Its value is `inside` + `resistance` q, near enough to linearise. */
  relate(out: BoundaryRelations, sites: Sites, f: number, inside: number, resistance: number): void;
  /** The value, if the condition holds the face at one. */
  readonly held?: Property;
  /** Those of its values that are integrated over a face where they vary sharply. */
  readonly given?: readonly Property[];
  /** The value that an inflow brings, where that is not the face's own. */
  entering?(sites: Sites, f: number): number;
}

/** One of the ways in which something flows in through a face, as a function of its value. */
export interface FluxLaw extends Dependence {
  flux(sites: Sites, f: number, value: number): number;
  /** −∂flux/∂value, where that is positive. Left out if the flux does not depend on the value. */
  slope?(sites: Sites, f: number, value: number): number;
  readonly slopeDependence?: Dependence;
  readonly given: readonly Property[];
}

export function fixedValue(value: Property): BoundaryCondition {
  return {
    ...dependenceOf([value]),
    keepsMatrix: true,
    held: value,
    relate({ a, b, c }, sites, f, inside) {
      a[f] = 1;
      b[f] = 0;
      c[f] = value.at(sites, f, inside);
    },
  };
}

export function givenFlux(flux: Property): FluxLaw {
  const slope: FluxLaw['slope'] = (sites, f, value) =>
    restoringSlope((trial) => flux.at({ ...sites, isTrial: true }, f, trial), value);
  const law = { ...dependenceOf([flux]), flux: flux.at, given: [flux] };
  return flux.variesWithField ? { ...law, slope, slopeDependence: flux } : law;
}

/** Newton's method on T⁴ closes in by only a quarter a step from far above. */
const MOST_NEWTON_STEPS = 100;

/** The sum of some laws, linearised about the face's value. With none, nothing crosses. */
export function fluxCondition(laws: readonly FluxLaw[]): BoundaryCondition {
  const dependence = dependenceOf(laws);
  const slopes = dependenceOf(laws.flatMap((law) => law.slopeDependence ?? []));
  return {
    ...dependence,
    keepsMatrix: isConstant(slopes),
    given: laws.flatMap((law) => law.given),
    relate({ a, b, c }, sites, f, inside, resistance) {
      b[f] = 1;
      // A linear law has the same tangent everywhere, and at 0 it is free of rounding.
      let value = dependence.variesWithField ? inside : 0;
      for (let steps = 0; steps < MOST_NEWTON_STEPS; steps++) {
        let flux = 0;
        a[f] = 0;
        for (const law of laws) {
          flux += law.flux(sites, f, value);
          a[f] += law.slope?.(sites, f, value) ?? 0;
        }
        c[f] = flux + a[f] * value;
        const change = (inside + resistance * flux - value) / (1 + resistance * a[f]);
        if (!dependence.variesWithField || !(Math.abs(change) > 1e-13 * Math.abs(value))) return;
        value += change;
      }
    },
  };
}
