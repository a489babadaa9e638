import { FaceFlux } from '../../fv/fields/face-flux.js';
import { MeshPart } from '../../mesh/part.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { SettingError } from '../../support/errors.js';
import { buoyantForce, givenForce, type BodyForce } from '../flow/body-forces.js';
import { componentsOf, flowPatches, vectorProperty } from '../flow/boundaries/patches.js';
import { checkInlets } from '../flow/boundaries/scalars.js';
import { createHeat, hasHeat, prandtlOf, type Heat } from '../flow/energy.js';
import { addedFields, flowModel } from '../flow/model.js';
import { OneFluidCoupling } from '../flow/one-fluid/coupling.js';
import { OneFluid } from '../flow/one-fluid/one-fluid.js';
import { OneFluidOutputs } from '../flow/one-fluid/outputs.js';
import { startHeat } from '../flow/one-fluid/start-heat.js';
import { startFlow } from '../flow/one-fluid/start.js';
import { Eddies } from '../flow/turbulence/eddies.js';
import { stratificationOf } from '../flow/turbulence/stratification.js';
import type { FieldName, Model, Physics } from '../model.js';
import { forEachZoneCell } from '../zones.js';
import type { FlowSettings } from './schema.js';

/** The flow of one fluid of constant density, with heat and scalars. */
export const incompressible: Physics<FlowSettings> = { fields, faceDetail: 'boundary', model };

function fields(settings: FlowSettings): FieldName[] {
  const names = ['pressure'];
  if (hasHeat(settings)) names.push('temperature');
  if (Object.values(settings.zones).some((zone) => zone.porous?.exchange))
    names.push('matrixTemperature');
  return [
    { name: 'velocity', isVector: true },
    ...names.map((name) => ({ name })),
    ...addedFields(settings),
  ];
}

function model(mesh: Subdomain, settings: FlowSettings): Model {
  const part = fluidOf(mesh, settings);
  const patches = flowPatches(part, settings.boundaries);
  const flux = new FaceFlux(part.mesh);
  const eddies =
    settings.turbulence && new Eddies(part, patches, settings.turbulence, settings.time);
  const heat = hasHeat(settings)
    ? createHeat(part.isWhole ? flux : flux.spreadOver(part), patches, settings, eddies)
    : undefined;
  const lift = liftOf(part.mesh, settings);
  if (heat) startHeat(heat, settings, lift);

  const bodyForces = bodyForcesOf(part, settings, heat, lift);
  const stratification =
    eddies &&
    heat &&
    lift &&
    stratificationOf(
      eddies,
      heat.fluid,
      lift.map((part) => part / settings.material.density),
      prandtlOf(settings),
    );
  const flow = new OneFluid(
    {
      part,
      patches,
      flux,
      bodyForces,
      temperature: heat?.fluid.equation.field,
      eddies,
      stratification,
    },
    settings,
  );
  startFlow(flow);
  if (heat)
    checkInlets(part.mesh, patches, flow.givenFlows(), ({ temperature }) =>
      temperature === undefined ? 'temperature: …' : undefined,
    );
  const coupling = new OneFluidCoupling(flow, heat, lift);
  return flowModel(coupling, coupling.followers, new OneFluidOutputs(flow, heat));
}

function fluidOf(mesh: Subdomain, { zones }: FlowSettings): MeshPart {
  const isSolid = new Uint8Array(mesh.cellCount);
  for (const [name, { solid }] of Object.entries(zones))
    forEachZoneCell(mesh, name, ['zones', name], (cell) => (isSolid[cell] ||= Number(!!solid)));
  if (Object.values(zones).every(({ solid }) => !solid)) return new MeshPart(mesh);
  const fluid = new MeshPart(mesh, { cell: (cell) => !isSolid[cell], rim: 'solidWalls' });
  if (fluid.mesh.totalCells > 0) return fluid;
  throw new SettingError(['zones'], 'Every cell is solid. Use "physics: conduction".');
}

/** −ρβg [N/(m³ K)] */
function liftOf(mesh: Subdomain, { gravity, material }: FlowSettings): Float64Array | undefined {
  if (!gravity) return undefined;
  const { density, expansion = 0 } = material;
  const lift = new Float64Array(3);
  lift.set(componentsOf(mesh, gravity, ['gravity']).map((g) => -density * expansion * g));
  return lift;
}

function bodyForcesOf(
  part: MeshPart,
  settings: FlowSettings,
  heat?: Heat,
  lift?: Float64Array,
): BodyForce[] {
  const { bodyForce, gravity = [], material } = settings;
  const forces = bodyForce
    ? [givenForce(part.mesh, vectorProperty(part.mesh, bodyForce, ['bodyForce']))]
    : [];
  if (!lift || !heat) return forces;
  const { equation, diffusion } = heat.fluid;
  return [
    ...forces,
    buoyantForce(part, {
      equation,
      diffusion,
      lift,
      gravity,
      reference: material.referenceTemperature ?? 0,
    }),
  ];
}
