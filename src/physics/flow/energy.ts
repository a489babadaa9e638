// The energy equation of a flow, over fluid, solid and porous zones alike. Collective.
import { type BoundaryCondition, fixedValue } from '../../fv/boundary-conditions.js';
import { EnthalpyTransport } from '../../fv/convection/enthalpy-transport.js';
import { schemeFor } from '../../fv/convection/schemes.js';
import type { Medium } from '../../fv/diffusion/diffusivity.js';
import type { FaceFlux } from '../../fv/fields/face-flux.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import * as fvm from '../../fv/fvm.js';
import { dependenceOf, property, type Property, fieldProperty } from '../../fv/property.js';
import type { Term } from '../../fv/terms/term.js';
import { MeshPart } from '../../mesh/part.js';
import type { KeyPath } from '../../support/errors.js';
import { thermalCondition, type ThermalCondition } from '../conduction/boundaries.js';
import type { FlowSettings, PorousSetting, SolidSetting } from '../incompressible/schema.js';
import { backflowCondition } from '../transport/boundaries.js';
import { byZone, Zoned } from '../zones.js';
import { isDrawn, isOpen, type FlowPatch } from './boundaries/patches.js';
import type { CompressibleParts, Cooling } from './compressible/parts.js';
import { convectionOf } from './defaults.js';
import { exchangeTerms } from './heat-exchange.js';
import { typicalValue, type ScalarEquation } from './transported-scalar.js';
import type { Eddies } from './turbulence/eddies.js';

type Zone = FlowSettings['zones'][string];

/** The share of a zone's volume that its temperature stands for, in the fluid and in the solid. */
interface Filling {
  readonly fluid: number;
  readonly solid: number;
  readonly material?: SolidSetting;
  /** Where the zone gives that material. */
  readonly path?: KeyPath;
}

export interface Heat {
  readonly fluid: ScalarEquation;
  /** For porous zones with two temperatures, on their own cells. */
  readonly matrix?: ScalarEquation & { readonly part: MeshPart };
}

const MATRIX = ['porous', 'matrix'];

function fillingOf({ solid, porous }: Zone): Filling {
  if (!porous)
    return { fluid: Number(!solid), solid: Number(!!solid), material: solid, path: ['solid'] };
  return {
    fluid: porous.porosity,
    solid: porous.exchange ? 0 : 1 - porous.porosity,
    material: porous.matrix,
    path: MATRIX,
  };
}

const matrixFilling = ({ porous }: Zone): Filling =>
  porous?.exchange
    ? { fluid: 0, solid: 1 - porous.porosity, material: porous.matrix, path: MATRIX }
    : { fluid: 1, solid: 0 };

/** `flux` is on the whole mesh. It is the mass flux over the density that the settings give [m³/s]. */
export function createHeat(
  flux: FaceFlux,
  patches: readonly FlowPatch[],
  settings: FlowSettings,
  eddies?: Eddies,
  compressible?: CompressibleParts,
): Heat {
  const { mesh } = flux;
  const { material, schemes, zones } = settings;
  const rhoC = material.density * (material.specificHeat ?? 0);
  const T = new ScalarField(
    'temperature',
    mesh,
    mesh.boundary.patches.map((_, k) => conditionOn(patches[k], compressible?.cooling)),
  );
  const heating = new Zoned(
    mesh,
    ['heatSource'],
    settings.heatSource ?? 0,
    byZone(zones, (zone) => zone.heatSource),
  );

  // ρc ∂T/∂t + ρc ∇·(uT) − ∇·((k + ρc ν_t/Pr_t)∇T) = q + h (T_matrix − T). In a compressible fluid, the
  // transport of total enthalpy takes the place of the fluid's storage and convection.
  const mixed = {
    field: T,
    capacity: rhoC,
    prandtl: prandtlOf(settings),
    fraction: compressible && fieldProperty(compressible.density),
  };
  const { storage, diffusion, diffusivity } = conduct(T, fillingOf, settings, {
    capacity: compressible ? 0 : rhoC,
    conductivity: compressible?.conductivity,
    stir: eddies && ((medium) => eddies.stir(medium, mixed)),
  });
  const scheme = schemeFor(convectionOf(schemes).scalarConvection, schemes.gradientLimiter);
  const source = fvm.source(heating.property(property), T);
  const balance = (exchange?: Term): ScalarEquation => {
    const sources = exchange ? [source, exchange] : [source];
    const bounds = fvm.boundsFor(scheme, T, {
      diffusion,
      flux,
      sources,
      margin: compressible?.margin,
    });
    const options = {
      scheme,
      diffusion,
      bounds,
      factor: rhoC,
      isAdvective: true,
      slopeShares: compressible?.slopeShares,
    };
    const convection = compressible
      ? new EnthalpyTransport(flux, T, options)
      : fvm.div(flux, T, options);
    const side = storage.plus(convection).minus(diffusion);
    const equation = (exchange ? side.minus(exchange) : side).equals(source);
    return { equation, diffusion, convection, bounds, factor: rhoC, diffusivity };
  };
  if (!Object.values(zones).some((zone) => zone.porous?.exchange)) return { fluid: balance() };

  // (1 − ε) ρc ∂T_matrix/∂t − ∇·((1 − ε) k ∇T_matrix) = h (T − T_matrix)
  const porous = new Zoned<Partial<PorousSetting>>(
    mesh,
    ['porous'],
    {},
    byZone(zones, (zone) => zone.porous),
  );
  const exchangeIn = (cell: number): number =>
    porous.options[porous.choices[cell]].setting.exchange ?? 0;
  const part = new MeshPart(mesh, { cell: (cell) => exchangeIn(cell) > 0, rim: '' });
  const matrixT = new ScalarField(
    'matrixTemperature',
    part.mesh,
    part.mesh.boundary.patches.map((_, k) =>
      matrixConditionOn(patches[k], k < T.conditions.length),
    ),
  );
  const matrix = conduct(matrixT, matrixFilling, settings, { capacity: rhoC });
  const [toFluid, toMatrix] = exchangeTerms(T, matrixT, part, exchangeIn);
  return {
    fluid: balance(toFluid),
    matrix: {
      ...matrix,
      factor: 0,
      part,
      equation: matrix.storage.minus(matrix.diffusion).equals(toMatrix),
    },
  };
}

interface FluidHeat {
  /** ρc [J/(m³ K)] */
  readonly capacity: number;
  /** Given if it is not that of the settings. */
  readonly conductivity?: Property;
  readonly stir?: (medium: Medium) => Medium;
}

/** The terms of conduction, with each zone's mean properties. */
function conduct(
  T: ScalarField,
  fill: (zone: Zone) => Filling,
  { material, zones, schemes, time }: FlowSettings,
  { capacity: rhoC, conductivity, stir = (medium) => medium }: FluidHeat,
): Pick<ScalarEquation, 'diffusion' | 'diffusivity'> & { storage: fvm.Side } {
  const { mesh } = T;
  const zoned = new Zoned(
    mesh,
    [],
    fill({}),
    byZone(zones, (zone) => (zone.solid ?? zone.porous) && fill(zone)),
  );
  const key = ['material', 'conductivity'];
  const ofFluid = conductivity ?? property(material.conductivity ?? 0, key, 'positive');
  const k = zoned.property((filling, at) => mixedConductivity(ofFluid, filling, at));
  const capacity = zoned.property(({ fluid, solid, material: body }) =>
    property(fluid * rhoC + solid * (body?.density ?? 0) * (body?.specificHeat ?? 0), []),
  );
  return {
    storage: time ? fvm.ddt([capacity], T) : fvm.steady(T),
    diffusion: fvm.laplacian(stir({ diffusivity: [k], key, regions: zoned.regions() }), T, schemes),
    diffusivity: () => typicalValue(k, T),
  };
}

function mixedConductivity(
  ofFluid: Property,
  { fluid, solid, material, path = [] }: Filling,
  zoneKey: KeyPath,
): Property {
  if (!material && fluid === 1) return ofFluid;
  const key = [...zoneKey, ...path, 'conductivity'];
  const ofSolid = property(material?.conductivity ?? 0, key, 'positive');
  return {
    ...dependenceOf([ofFluid, ofSolid]),
    at: (sites, i, T) =>
      (fluid && fluid * ofFluid.at(sites, i, T)) + (solid && solid * ofSolid.at(sites, i, T)),
  };
}

/** Where fluid leaves, a temperature is only that of any which comes back. */
function conditionOn(patch: FlowPatch, cooling?: Cooling): ThermalCondition {
  const condition = thermalCondition(patch, patch.key);
  const { level: given } = condition;
  if (patch.temperature === undefined || !given) return condition;
  const level = cooling && patch.isTemperatureTotal ? cooled(given, cooling) : given;
  if (isOpen(patch) || isDrawn(patch)) return backflowCondition(level);
  return level === given ? condition : { ...fixedValue(level), level };
}

/** The static temperature, for a `total` one. */
const cooled = (total: Property, cooling: Cooling): Property => ({
  ...dependenceOf([total]),
  inputs: [cooling],
  at: (sites, f) => total.at(sites, f, NaN) - cooling.values[f],
});

/** A wall's temperature holds for the matrix too. All other heat crosses the boundary in the fluid. */
function matrixConditionOn(patch: FlowPatch, isOfMesh: boolean): BoundaryCondition {
  const isHeld =
    isOfMesh &&
    patch.temperature !== undefined &&
    !isOpen(patch) &&
    !isDrawn(patch) &&
    !patch.velocity &&
    patch.massInflow === undefined;
  return thermalCondition(isHeld ? patch : {}, patch?.key ?? []);
}

export const hasHeat = (settings: FlowSettings): boolean =>
  settings.material.conductivity !== undefined;

/** The turbulent Prandtl number. */
export const prandtlOf = ({ turbulence }: FlowSettings): number => turbulence?.prandtl ?? NaN;
