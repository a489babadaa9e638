import type { Property } from '../../fv/property.js';
import { lengthOf } from '../../mesh/extent.js';
import type { MeshPart } from '../../mesh/part.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { SettingError } from '../../support/errors.js';
import { type FlowPatch, flowPatches } from '../flow/boundaries/patches.js';
import { oneFluidFields, fluidOf, oneFluidModel } from '../flow/one-fluid/model.js';
import {
  boundaryMean,
  initialMean,
  resolvesSound,
} from '../flow/thermodynamics/reference-state.js';
import { VariableDensity } from '../flow/thermodynamics/variable-density.js';
import type { FlowSettings } from '../incompressible/schema.js';
import type { Physics, Model } from '../model.js';
import type { TransportProperties } from '../models/state/equation-of-state.js';
import { equationOfState } from '../models/state/table.js';
import type { CompressibleSettings } from './schema.js';

/** An inviscid fluid has this share of ρ c L for a viscosity, which keeps its matrices regular at rest. */
const LEAST_VISCOSITY = 1e-11;

/** The flow of one fluid at any Mach number. */
export const compressible: Physics<CompressibleSettings> = {
  fields: (settings) =>
    oneFluidFields(asFlow(settings, { density: NaN, viscosity: NaN, conductivity: NaN })),
  faceDetail: 'boundary',
  model,
};

/** The case as the flow solver takes it, for the `material` of its reference state. */
function asFlow(settings: CompressibleSettings, material: FlowSettings['material']): FlowSettings {
  const isInviscid = settings.material.viscosity === 0;
  const boundaries = Object.entries(settings.boundaries).map(([name, setting]) => {
    const { totalTemperature, ...patch } =
      typeof setting === 'string' ? { kind: setting, totalTemperature: undefined } : setting;
    const own: Omit<FlowPatch, 'key'> = patch;
    const isWall =
      (own.velocity ?? own.pressure ?? own.totalPressure ?? own.massInflow ?? own.massOutflow) ===
      undefined;
    if (own.kind === 'symmetry' && typeof setting === 'string') return [name, setting];
    return [
      name,
      {
        ...own,
        ...(isInviscid &&
          isWall &&
          own.kind !== 'symmetry' && { kind: 'slip', movingWall: undefined }),
        ...(own.velocity && { pressure: undefined, inletPressure: own.pressure }),
        temperature: totalTemperature ?? own.temperature,
        isTemperatureTotal: (totalTemperature ?? own.totalPressure) !== undefined,
      },
    ];
  });
  return {
    ...settings,
    material,
    boundaries: Object.fromEntries(boundaries),
    isCompressible: true,
  };
}

/** The mean initial state, or what the boundaries give in its place. Collective. */
function referenceState(part: MeshPart, settings: FlowSettings): [p: number, T: number] {
  const { mesh, whole } = part;
  const { pressure, temperature } = settings.initial;
  const patches = flowPatches(part, settings.boundaries);
  const p =
    pressure === undefined
      ? boundaryMean(mesh, patches, (patch) => patch.inletPressure) ||
        boundaryMean(mesh, patches, (patch) => patch.pressure ?? patch.totalPressure)
      : initialMean(mesh, pressure, ['initial', 'pressure']);
  const T =
    temperature === undefined
      ? boundaryMean(
          whole,
          patches,
          (patch) => patch.temperature ?? (patch.convection ?? patch.radiation)?.ambient,
        )
      : initialMean(mesh, temperature, ['initial', 'temperature']);
  if (T > 0) return [p, T];
  throw new SettingError(
    ['boundaries'],
    'Nothing sets the temperature. Give an inlet or a wall one.',
  );
}

function model(mesh: Subdomain, given: CompressibleSettings): Model {
  const part = fluidOf(mesh, given);
  const equation = equationOfState(given.material);
  const [p, T] = referenceState(part, asFlow(given, { density: NaN, viscosity: NaN }));
  const objection = equation.objection(p, T);
  if (objection) throw new SettingError(['material'], `In the case's mean state, ${objection}.`);

  const { density, specificHeat, densityByTemperature, compressibility } = equation.at(p, T);
  const speed = 1 / Math.sqrt(compressibility);
  const least = LEAST_VISCOSITY * density * speed * lengthOf(part.mesh);
  const isFast = Object.values(given.boundaries).some(
    (patch) => typeof patch === 'object' && patch.velocity && patch.pressure,
  );
  const settings = asFlow(given, {
    density,
    specificHeat,
    viscosity: given.material.viscosity || least,
    conductivity: given.material.conductivity || least * specificHeat,
    // Without an expansion, buoyancy stays out of the coupled solver's blocks.
    expansion: isFast ? undefined : -densityByTemperature / density,
  });
  const soundSpeed = resolvesSound(part.mesh, speed, given) ? speed : 0;
  if (soundSpeed)
    settings.schemes = { ...given.schemes, convection: given.schemes.convection ?? 'vanLeer' };

  // Those of water follow the temperature, at the reference pressure.
  const { transport } = equation;
  const transported = (name: keyof TransportProperties): Property | undefined =>
    transport && given.material[name] === undefined
      ? {
          variesInTime: false,
          variesWithField: true,
          at: (_sites, _i, value) => transport(equation.at(p, value).density, value)[name],
        }
      : undefined;
  return oneFluidModel(part, settings, {
    equation,
    density: new VariableDensity(part.mesh, density),
    pressure: p,
    soundSpeed,
    viscosity: transported('viscosity'),
    conductivity: transported('conductivity'),
    isInviscid: given.material.viscosity === 0,
    cooling: { values: new Float64Array(mesh.boundary.count), version: 0 },
    margin: { value: 0 },
    slopeShares: mesh.newCellArray().fill(1),
  });
}
