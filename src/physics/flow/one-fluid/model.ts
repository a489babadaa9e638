import { FaceFlux } from '../../../fv/fields/face-flux.js';
import { MeshPart } from '../../../mesh/part.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { SettingError } from '../../../support/errors.js';
import type { FlowSettings } from '../../incompressible/schema.js';
import type { FieldName, Model } from '../../model.js';
import { forEachZoneCell } from '../../zones.js';
import { weightOf, type BodyForce, givenForce, buoyantForce } from '../body-forces.js';
import { flowPatches, componentsOf, vectorProperty } from '../boundaries/patches.js';
import { checkInlets } from '../boundaries/scalars.js';
import { checkOpenings } from '../compressible/check-openings.js';
import type { CompressibleParts } from '../compressible/parts.js';
import { hasHeat, createHeat, prandtlOf, type Heat } from '../energy.js';
import { addedFields, flowModel } from '../model.js';
import { Eddies } from '../turbulence/eddies.js';
import { stratificationOf } from '../turbulence/stratification.js';
import { OneFluidCoupling } from './coupling.js';
import { OneFluid } from './one-fluid.js';
import { OneFluidOutputs } from './outputs.js';
import { startHeat } from './start-heat.js';
import { startFlow } from './start.js';

export function oneFluidFields(settings: FlowSettings): FieldName[] {
  const names = ['pressure', ...(settings.isCompressible ? ['density', 'mach'] : [])];
  if (hasHeat(settings)) names.push('temperature');
  if (Object.values(settings.zones).some((zone) => zone.porous?.exchange))
    names.push('matrixTemperature');
  return [
    { name: 'velocity', isVector: true },
    ...names.map((name) => ({ name })),
    ...addedFields(settings),
  ];
}

/** `part` has the cells with fluid in them. Collective. */
export function oneFluidModel(
  part: MeshPart,
  settings: FlowSettings,
  compressible?: CompressibleParts,
): Model {
  const patches = flowPatches(part, settings.boundaries);
  const flux = new FaceFlux(part.mesh);
  const eddies =
    settings.turbulence && new Eddies(part, patches, settings.turbulence, settings.time);
  const carrier = compressible?.density.massFlux ?? flux;
  const heat = hasHeat(settings)
    ? createHeat(
        part.isWhole ? carrier : carrier.spreadOver(part),
        patches,
        settings,
        eddies,
        compressible,
      )
    : undefined;
  const lift = liftOf(part.mesh, settings);
  if (heat) startHeat(heat, settings, lift);

  const bodyForces =
    compressible && settings.gravity
      ? [weightOf(compressible.density, settings.gravity)]
      : bodyForcesOf(part, settings, heat, lift);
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
      heat: heat?.fluid,
      compressible,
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
  if (flow.compression) checkOpenings(flow, flow.compression);
  const coupling = new OneFluidCoupling(flow, heat, lift);
  return flowModel(
    coupling,
    coupling.followers,
    new OneFluidOutputs(flow, heat, coupling.conservation),
  );
}

export function fluidOf(mesh: Subdomain, { zones }: Pick<FlowSettings, 'zones'>): MeshPart {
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
  const { density, expansion } = material;
  if (!gravity || expansion === undefined) return undefined;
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
