import type { Medium } from '../../fv/diffusion/diffusivity.js';
import { DerivedField, type CellField, type Versioned } from '../../fv/fields/derived-field.js';
import { inCellsAndHalo, type Operand } from '../../fv/fields/formulas.js';
import type { ScalarField } from '../../fv/fields/scalar-field.js';
import type { VectorField } from '../../fv/fields/vector-field.js';
import { strainRate } from '../../fv/flow/strain-rate.js';
import type { Viscosity } from '../../fv/flow/viscous-stress.js';
import { fieldProperty, property, type Property } from '../../fv/property.js';
import type { MeshPart } from '../../mesh/part.js';
import type { KeyPath } from '../../support/errors.js';
import type { Eddies } from './turbulence/eddies.js';
import type { WallFunction } from './turbulence/wall-function.js';

/** A fluid at rest counts as sheared at this rate, so that a plain power law has a value there [1/s]. */
const LEAST_STRAIN_RATE = 1e-9;

/** A phase's viscosity, times its fraction. */
export interface PhaseViscosity extends Viscosity {
  /** The same, as the Laplacian of the velocity takes it. */
  readonly medium: Medium;
  /** The fluid's own, if this includes that of eddies. */
  readonly molecular?: Viscosity;
}

export function uniformViscosity(value: number, key: KeyPath): PhaseViscosity {
  return { shear: value, version: 0, medium: { diffusivity: [property(value, key)], key } };
}

/** One that moves with the flow. `shear` must keep its halo fresh. */
export function fieldViscosity(
  shear: CellField,
  key: KeyPath,
  { bulk, eddies }: Pick<Viscosity, 'bulk'> & Pick<Medium, 'eddies'> = {},
): PhaseViscosity {
  return {
    shear: shear.values,
    bulk,
    get version() {
      return shear.version;
    },
    update: () => shear.update?.(),
    medium: { diffusivity: [fieldProperty(shear)], key, isFluid: true, eddies },
  };
}

export interface ViscosityInputs {
  readonly part: MeshPart;
  readonly velocity: VectorField;
  /** On the whole mesh. */
  readonly temperature?: ScalarField;
  /** The time, with a version that rises when it changes. */
  readonly clock: Versioned & { readonly time: number };
}

/** That which a case gives, as a function of place, time, temperature and strain rate. */
export function givenViscosity(
  given: Property,
  key: KeyPath,
  inputs: ViscosityInputs,
): PhaseViscosity {
  if (given.constant !== undefined) return uniformViscosity(given.constant, key);
  const { part, velocity, clock } = inputs;
  const { mesh } = part;
  const T = given.variesWithField ? inputs.temperature : undefined;
  const shearRate = given.quantity?.variesWithStrainRate ? strainRate(velocity) : undefined;
  const followed = [T, shearRate, given.variesInTime ? clock : undefined].filter(
    (input) => !!input,
  );
  const shear = new DerivedField(mesh, followed, (values) => {
    const strainRates = shearRate?.values.map((rate) => Math.max(rate, LEAST_STRAIN_RATE));
    // A flow that has run away is reported by its solver.
    const isOptional = strainRates?.some((rate) => !Number.isFinite(rate));
    const sites = { points: mesh.centres, time: clock.time, strainRates, isOptional };
    for (let P = 0; P < mesh.cellCount; P++)
      values[P] = given.at(sites, P, T?.values[part.wholeCell(P)] ?? NaN);
    mesh.exchange(values);
  });
  const viscosity = fieldViscosity(shear, key);
  // A viscosity that is fixed in space may jump at faces, which the Laplacian finds from its formula.
  return T || shearRate
    ? viscosity
    : Object.assign(viscosity, { medium: { diffusivity: [given], key } });
}

/** μ + ρ ν_t, with a wall function. */
export function turbulentViscosity(
  own: Viscosity,
  density: number,
  eddies: Eddies,
  wall: WallFunction,
  key: KeyPath,
  relativeDensity: Operand = 1,
): PhaseViscosity {
  const { mesh } = eddies.part;
  const shear = new DerivedField(mesh, [own, eddies], (values) => {
    inCellsAndHalo(
      mesh,
    )`${values} = ${own.shear} + ${density} * ${relativeDensity} * ${eddies.viscosity}`;
  });
  const total = fieldViscosity(shear, key, { eddies: { walls: wall, keepsGradient: true } });
  return Object.assign(total, { molecular: own });
}
