import { FaceFlux } from '../../fv/fields/face-flux.js';
import type { ScalarField } from '../../fv/fields/scalar-field.js';
import { property, type Property } from '../../fv/property.js';
import { MeshPart } from '../../mesh/part.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { SettingError } from '../../support/errors.js';
import { componentsOf, flowPatches, vectorProperty, type FlowPatch } from '../flow/patches.js';
import { forEachZoneCell } from '../zones.js';
import { createAlgorithm } from './algorithms.js';
import { buoyantForce, givenForce, type BodyForce } from './body-forces.js';
import { BuoyantCoupling } from './buoyant-coupling.js';
import { CarriedScalar, type Carrier } from './carried-scalar.js';
import { algorithmOf } from './defaults.js';
import { FalseTimeStep } from './false-time-step.js';
import { Flow } from './flow.js';
import type { FlowBalance } from './flow-balance.js';
import { createHeat, hasHeat, type Heat } from './heat.js';
import { Iteration } from './iteration.js';
import { passiveScalar } from './passive-scalars.js';
import { Scales } from './scales.js';
import type { FlowSettings } from './schema.js';
import { startFlow } from './start.js';
import { checkInflows, startHeat } from './start-scalars.js';

/** The earlier iterations that acceleration draws on. */
const DEPTH = { steady: 7, step: 3 };
/** The rates of false time steps that keep explicit buoyancy from overshooting, over the buoyancy frequency. */
const RESTRAINT = { velocity: 1, temperature: 0.25 };

export interface Passenger {
  readonly scalar: CarriedScalar;
  /** The cells that it lives on. */
  readonly part: MeshPart;
}

/** A flow with all that it carries, at time 0. Collective. */
export class Problem {
  /** The cells with fluid in them. */
  readonly fluid: MeshPart;
  readonly patches: readonly FlowPatch[];
  readonly flow: Flow;
  readonly scales: Scales;
  readonly algorithm: FlowBalance;
  readonly heat?: Heat;
  /** −ρβg [N/(m³ K)] */
  readonly lift?: Float64Array;
  /** gβ [m/(s² K)] */
  readonly buoyancyPerKelvin: number;
  /** That of a steady case with the coupled solver. */
  readonly falseStep?: FalseTimeStep;
  /** Temperatures first. */
  readonly passengers: Passenger[] = [];
  /** In the order in which they are converged: the flow's own, and then those that only follow it. */
  readonly iterations: readonly Iteration[];

  constructor(
    readonly whole: Subdomain,
    readonly settings: FlowSettings,
  ) {
    const { time, gravity } = settings;
    const fluid = (this.fluid = fluidOf(whole, settings));
    const patches = (this.patches = flowPatches(fluid, settings.boundaries));
    const flux = new FaceFlux(fluid.mesh);
    const wholeFlux = fluid.isWhole ? flux : flux.spreadOver(fluid);
    const heat = (this.heat = hasHeat(settings)
      ? createHeat(wholeFlux, patches, settings)
      : undefined);
    const lift = (this.lift = liftOf(fluid.mesh, settings));
    this.buoyancyPerKelvin = lift ? Math.hypot(...lift) / settings.material.density : 0;
    if (heat) startHeat(heat, settings, lift);
    const viscosity = viscosityOf(settings, fluid, heat?.fluid.equation.field);
    const bodyForces = this.bodyForces(lift);
    const flow = (this.flow = new Flow(
      { part: fluid, patches, flux, viscosity, bodyForces },
      settings,
    ));
    startFlow(flow);
    const reducedGravity = (): number =>
      this.buoyancyPerKelvin * (this.passengers[0]?.scalar.range ?? 0);
    const scales = (this.scales = new Scales(flow, reducedGravity));
    if (!time && algorithmOf(settings) === 'coupled') this.falseStep = new FalseTimeStep(scales);

    const carrier = (isBuoyant: boolean): Carrier => ({
      length: scales.length,
      speed: () => scales.referenceSpeed,
      time: () => flow.time,
      rates: () => ({
        real: flow.storage.rate,
        false: isBuoyant ? this.falseRate(RESTRAINT.temperature) : 0,
      }),
    });
    const board = (
      terms: CarriedScalar['terms'],
      part: MeshPart,
      isBuoyant = false,
      partner?: CarriedScalar,
    ): CarriedScalar => {
      const scalar = new CarriedScalar(terms, carrier(isBuoyant), time !== undefined, partner);
      this.passengers.push({ scalar, part });
      return scalar;
    };
    const thermal = heat ? [board(heat.fluid, new MeshPart(whole), gravity !== undefined)] : [];
    if (heat?.matrix) thermal.push(board(heat.matrix, heat.matrix.part, false, thermal[0]));
    const buoyancy = lift && this.falseStep && new BuoyantCoupling(flow, fluid, thermal[0], lift);
    this.algorithm = createAlgorithm(
      flow,
      scales,
      () => this.falseRate(RESTRAINT.velocity),
      buoyancy,
    );
    const passive = Object.keys(settings.scalars).map((name) => [
      board(passiveScalar(name, flux, patches, settings, flow.pores?.porosities), fluid),
    ]);
    checkInflows(flow, patches, settings);

    const isActive = gravity !== undefined || viscosity.variesWithField;
    const groups = isActive
      ? [[this.algorithm, ...thermal], ...passive]
      : [[this.algorithm], thermal, ...passive];
    this.iterations = groups
      .filter((group) => group.length > 0)
      .map((group) => new Iteration(whole, group, DEPTH[time ? 'step' : 'steady'], flow.precision));
  }

  private bodyForces(lift?: Float64Array): BodyForce[] {
    const { fluid, heat } = this;
    const { bodyForce, gravity = [], material } = this.settings;
    const forces = bodyForce
      ? [givenForce(fluid.mesh, vectorProperty(fluid.mesh, bodyForce, ['bodyForce']))]
      : [];
    if (!lift || !heat) return forces;
    const { equation, diffusion } = heat.fluid;
    return [
      ...forces,
      buoyantForce(fluid, {
        equation,
        diffusion,
        lift,
        gravity,
        reference: material.referenceTemperature ?? 0,
      }),
    ];
  }

  /** That of the false time step, or what a real step leaves to one for the sake of buoyancy [1/s]. */
  private falseRate(share: number): number {
    const { falseStep, scales, flow } = this;
    if (falseStep) return falseStep.rate;
    const frequency = Math.sqrt(scales.reducedGravity() / scales.length);
    return Math.max(0, share * frequency - flow.storage.rate);
  }
}

function liftOf(mesh: Subdomain, { gravity, material }: FlowSettings): Float64Array | undefined {
  if (!gravity) return undefined;
  const { density, expansion = 0 } = material;
  const lift = new Float64Array(3);
  lift.set(componentsOf(mesh, gravity, ['gravity']).map((g) => -density * expansion * g));
  return lift;
}

function fluidOf(mesh: Subdomain, { zones }: FlowSettings): MeshPart {
  const isSolid = new Uint8Array(mesh.cellCount);
  for (const [name, { solid }] of Object.entries(zones)) {
    forEachZoneCell(mesh, name, ['zones', name], (cell) => (isSolid[cell] ||= Number(!!solid)));
  }
  if (Object.values(zones).every(({ solid }) => !solid)) return new MeshPart(mesh);
  const fluid = new MeshPart(mesh, { cell: (cell) => !isSolid[cell], rim: 'solidWalls' });
  if (fluid.mesh.totalCells > 0) return fluid;
  throw new SettingError(['zones'], 'Every cell is solid. Use "physics: conduction".');
}

/** In the fluid's cells, at their own temperature. */
function viscosityOf({ material }: FlowSettings, fluid: MeshPart, T?: ScalarField): Property {
  const given = property(material.viscosity, ['material', 'viscosity'], 'positive');
  if (!T || !given.variesWithField) return given;
  return { ...given, at: (sites, cell) => given.at(sites, cell, T.values[fluid.wholeCell(cell)]) };
}
