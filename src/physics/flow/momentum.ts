import type { ConvectionScheme } from '../../fv/convection/schemes.js';
import type { FaceFlux } from '../../fv/fields/face-flux.js';
import { inCells, inCellsAndHalo } from '../../fv/fields/formulas.js';
import type { VectorField } from '../../fv/fields/vector-field.js';
import type { StressParts, ViscousStress } from '../../fv/flow/viscous-stress.js';
import * as fvm from '../../fv/fvm.js';
import { Explicit } from '../../fv/terms/adapters.js';
import type { Inertia, VectorEquation, VectorTerm } from '../../fv/vector-equation.js';
import type { Pores } from './pores.js';

export interface MomentumParts {
  readonly velocity: VectorField;
  /** α ρ V, with the old velocities. */
  readonly inertia: Inertia;
  /** ρ [kg/m³] */
  readonly density: number;
  /** The volume flux α u·S that convects momentum [m³/s]. */
  readonly flux: FaceFlux;
  readonly scheme: ConvectionScheme;
  /** The share of its slope that the scheme may use in each cell, which falls at a shock. */
  readonly slopeShares?: Float64Array;
  readonly stress: StressParts;
  readonly sources: readonly VectorTerm[];
  readonly pores?: Pores;
  /** Where convection leaves its last value, for each component [N]. */
  readonly convected?: readonly Float64Array[];
}

export interface Momentum {
  readonly equation: VectorEquation;
  readonly convection: fvm.VectorConvection;
  readonly stress: ViscousStress;
}

/**
 * The momentum of a phase with the fraction α, in a medium of porosity ε:
 *
 *     α ρ ∂u/∂t + (α ρ / ε) u·∇u − ∇·τ = sources − α ε (∇p − f)
 *
 * The net gradient ∇p − f holds every force that pressure may balance: weight, buoyancy, and the drag
 * of pores and of other phases. The coupling supplies it, since it has to match the fluxes.
 */
export function momentumOf(parts: MomentumParts): Momentum {
  const { velocity: U, inertia, density, flux, scheme, sources, pores, convected } = parts;
  const perPorosity = pores && U.mesh.newCellArray();
  if (perPorosity) inCellsAndHalo(U.mesh)`${perPorosity} = 1 / ${pores.porosities}`;

  const convection = new fvm.VectorConvection(
    flux,
    U,
    { scheme, factor: density, cellFactors: perPorosity, slopeShares: parts.slopeShares },
    convected,
  );
  const stress = fvm.divStress(U, parts.stress);
  const equation = fvm
    .vectorDdt(inertia, U)
    .plus(convection)
    .minus(stress)
    .equals(...sources);
  return { equation, convection, stress };
}

/** Fluid that a source adds at rest has to be brought up to speed: −ρ S u, for the `volumes` S V [m³/s]. */
export function injection(
  { mesh, components }: VectorField,
  volumes: Float64Array,
  density: number,
): VectorTerm {
  return {
    component: (axis) => [
      new Explicit(
        (out, sign) =>
          inCells(
            mesh,
          )`${out} -= ${sign * density} * max(0, ${volumes}) * ${components[axis].field.values}`,
      ),
    ],
    linearise(add) {
      for (let P = 0; P < mesh.cellCount; P++)
        components.forEach((_, axis) => add(P, axis, axis, density * Math.max(0, volumes[P])));
    },
  };
}
