import { InstabilityWatch, unstableScheme } from '../../../fv/convection/instability.js';
import { Iteration, type Progress } from '../../../fv/solve/iteration.js';
import type { Step } from '../../../fv/time/clock.js';
import { DOUBLE } from '../../../linear/precision.js';
import { MeshPart } from '../../../mesh/part.js';
import type { Archive, SolverState } from '../../../support/archive.js';
import { Divergence } from '../../../support/errors.js';
import { atStep, notConverged, type Stall } from '../advice.js';
import { AllSpeeds } from '../compressible/all-speeds.js';
import { Conservation } from '../compressible/conservation.js';
import { CompressibleTemperature } from '../compressible/temperature.js';
import { converge, type SteadyPlan } from '../converge.js';
import type { Coupling, EquationGroup, SteadyReport, StepOutcome } from '../coupling.js';
import { ANDERSON_DEPTH, MOST_STEP_ITERATIONS, algorithmOf, flowTolerance } from '../defaults.js';
import type { Heat } from '../energy.js';
import { ScalarGroup } from '../scalar-group.js';
import { outOfRange } from '../thermodynamics/thermodynamic-state.js';
import { TransportedScalar } from '../transported-scalar.js';
import type { Turbulence } from '../turbulence/turbulence.js';
import { createAlgorithm } from './algorithms.js';
import { BuoyantCoupling } from './buoyant-coupling.js';
import { flowRemedies, ranAway } from './failures.js';
import { FalseTimeStep } from './false-time-step.js';
import type { FlowBalance } from './flow-balance.js';
import type { OneFluid } from './one-fluid.js';
import { Scales } from './scales.js';
import { startStratified, startingRate, type Buoyant } from './steady-start.js';

/** The rates of false time steps that keep explicit buoyancy from overshooting, over the buoyancy frequency. */
const RESTRAINT = { velocity: 1, temperature: 0.25 };
/** The factors by which the false time step is cut after a stall, after a breakdown, and at the start of a turbulent flow. */
const CUT = { stalled: 2, broken: 10, turbulent: 3 };
/**
 * Above this residual, earlier iterations are no guide to a laminar flow's next. A turbulent one keeps them,
 * since its eddy viscosity and its shear would otherwise swing against each other.
 */
const NONLINEAR = 0.3;
/** PISO checks no residual, so it has diverged once a step both outruns the mesh and does this to the speed. */
const RUNAWAY = { growth: 2, courant: 10, firstStep: 4 };

/** Iterates one fluid's velocity and pressure, with its temperature if that acts on them. */
export class OneFluidCoupling implements Coupling {
  readonly names: readonly string[];
  readonly scalars: readonly TransportedScalar[];
  /** The temperatures, if they do not act on the flow. */
  readonly followers: readonly EquationGroup[];
  readonly speeds: Scales;
  readonly tolerance: number;
  readonly scalarLimits: Coupling['scalarLimits'];
  readonly counts = { iterations: 0, retries: 0 };
  readonly cutsFixedSteps = false;
  readonly alwaysExtrapolates = true;
  /** Only for a compressible fluid. */
  readonly conservation?: Conservation;
  private readonly algorithm: FlowBalance;
  private readonly iteration: Iteration;
  private readonly buoyant?: Buoyant;
  /** That of a steady case with the coupled solver. */
  private readonly falseStep?: FalseTimeStep;
  /** Its rate at the checkpoint that the run resumed from [1/s]. */
  private resumedRate?: number;
  private readonly instability?: InstabilityWatch;

  /** `lift` is −ρβg [N/(m³ K)]. */
  constructor(
    readonly flow: OneFluid,
    heat?: Heat,
    lift?: Float64Array,
  ) {
    const { settings, part, fluid, compression } = flow;
    const { time, solver } = settings;
    this.tolerance = flowTolerance(settings);
    this.scalarLimits = { tolerance: this.tolerance, maxIterations: solver.maxIterations };
    const reducedGravity = (): number =>
      (lift ? Math.hypot(...lift) / fluid.density : 0) * (this.buoyant?.temperature.range ?? 0);
    const scales = (this.speeds = new Scales(flow, reducedGravity));
    if (time && !compression)
      this.instability = new InstabilityWatch(fluid.momentum.convection.parts);
    if (!time && algorithmOf(settings) === 'coupled') this.falseStep = new FalseTimeStep(scales);

    const options = {
      part: new MeshPart(part.whole),
      falseRate: (lift ?? compression) && ((): number => this.falseRate(RESTRAINT.temperature)),
    };
    const energy =
      heat &&
      compression &&
      new CompressibleTemperature(heat.fluid, flow, compression, scales, options);
    const thermal: TransportedScalar[] = heat
      ? [energy ?? new TransportedScalar(heat.fluid, flow, scales, options)]
      : [];
    if (heat?.matrix)
      thermal.push(
        new TransportedScalar(heat.matrix, flow, scales, {
          part: heat.matrix.part,
          partner: thermal[0],
        }),
      );
    this.buoyant = lift && { temperature: thermal[0], lift };
    const buoyancy = lift && this.falseStep && new BuoyantCoupling(flow, part, thermal[0], lift);
    this.algorithm = createAlgorithm(
      flow,
      scales,
      () => this.falseRate(RESTRAINT.velocity),
      buoyancy,
    );

    const isActive = lift !== undefined || flow.hasThermalViscosity || !!compression;
    this.scalars = isActive ? thermal : [];
    const conservation = (this.conservation =
      energy && new Conservation(flow, compression, energy, thermal.slice(1)));
    const balances = [
      conservation
        ? new AllSpeeds(
            flow,
            this.algorithm,
            energy,
            conservation,
            !!buoyancy,
            () => this.falseStep?.rate ?? 0,
          )
        : this.algorithm,
      ...(flow.turbulence ? [flow.turbulence] : []),
      ...this.scalars.filter((scalar) => scalar !== energy),
    ];
    this.names = balances.flatMap(({ names }) => names);
    this.iteration = new Iteration(
      part.whole,
      balances,
      ANDERSON_DEPTH[time ? 'step' : 'steady'],
      // The level of a closed region's pressure dwarfs the rest of its change.
      compression && flow.continuity.enclosures.isClosed.includes(true) ? DOUBLE : flow.precision,
    );
    this.followers = heat && !isActive ? [new ScalarGroup(thermal, this, flow.precision)] : [];
    if (flow.turbulence) this.startTurbulence(flow.turbulence);
  }

  courantRate(isStart: boolean): number {
    return this.flow.courantRate(isStart);
  }

  prime(): void {
    this.flow.compression?.watchForFronts();
    this.algorithm.prime?.();
  }

  beginStep({ size, sinceRestart }: Step): void {
    this.flow.compression?.beginStep();
    // Turbulence, a temperature or a driving force that follows the flow needs every measurement.
    const isSmooth =
      sinceRestart > 2 &&
      this.scalars.length === 0 &&
      !this.flow.turbulence &&
      !this.flow.meanVelocity;
    this.algorithm.beginStep?.(isSmooth ? size : undefined);
    this.flow.update();
  }

  solveStep(step: Step): StepOutcome {
    const { flow, speeds, tolerance } = this;
    const { maxIterations } = flow.settings.solver;
    const when = atStep(step);
    // The first step has to find the pressure, which one pass cannot.
    const isOnePass = algorithmOf(flow.settings) === 'piso' && step.sinceRestart > 1;
    const most = isOnePass ? 1 : (maxIterations ?? MOST_STEP_ITERATIONS);
    const progress = this.iteration.run({ tolerance, least: 1, most }, () =>
      Number.isFinite(speeds.speed),
    );
    if (!Number.isFinite(speeds.speed) || (isOnePass && this.hasRunAway(step)))
      return { ...progress, failure: () => ranAway(flow, when) };
    if (!progress.isConverged && !(isOnePass && progress.residuals.every(Number.isFinite)))
      return {
        ...progress,
        failure: () =>
          this.stalled(progress, { when, tolerance, isLimited: maxIterations !== undefined }),
      };
    const objection = flow.compression?.state.findObjection();
    if (objection)
      return {
        ...progress,
        isFinal: true,
        failure: () => outOfRange('The fluid', when, objection),
      };
    this.conservation?.endStep();
    const place = this.instability?.check(speeds.speed, step.end);
    if (!place) return progress;
    return {
      ...progress,
      isFinal: true,
      failure: () => new Divergence(unstableScheme('velocity', when, place)),
    };
  }

  commitStep(step: Step): number {
    this.conservation?.commit(step);
    this.flow.compression?.watchForFronts(step);
    this.speeds.topSpeed = Math.max(this.speeds.topSpeed, this.speeds.speed);
    return 0;
  }

  follow(): void {
    this.flow.update();
  }

  persist(archive: Archive, solverState?: SolverState): void {
    const { counts, speeds } = this;
    const totals = archive.value('flow', {
      iterations: counts.iterations,
      topSpeed: speeds.topSpeed,
    });
    [counts.iterations, speeds.topSpeed] = [totals.iterations, totals.topSpeed];
    this.flow.meanVelocity?.persist(archive);
    this.conservation?.persist(archive);
    this.flow.compression?.shocks?.persist(archive);
    if (solverState) this.algorithm.persist?.(solverState);
  }

  startSteady(): number[] {
    const { flow, speeds, buoyant, algorithm } = this;
    speeds.update();
    if (buoyant) startStratified(flow, speeds, buoyant);
    const residuals = this.iteration.balances.flatMap((balance) => balance.measure(this.tolerance));
    this.falseStep?.start(
      startingRate(flow, speeds, algorithm.leftoverForce, buoyant),
      this.resumedRate,
    );
    if (flow.turbulence && this.resumedRate === undefined) this.falseStep?.shorten(CUT.turbulent);
    if (flow.compression && this.resumedRate === undefined)
      this.falseStep?.shortenForShocks(flow.compression.expectedMach(speeds.speed));
    return residuals;
  }

  solveSteady(report: SteadyReport): Progress {
    const { flow, speeds, falseStep, algorithm, tolerance } = this;
    const plan: SteadyPlan = {
      ...this.scalarLimits,
      kind: falseStep ? 'coupled' : 'segregated',
      speeds,
      seeksStability: true,
      nonlinearResidual: flow.turbulence ? undefined : NONLINEAR,
      falseStep: falseStep && {
        expectedSpeed: falseStep.expectedSpeed,
        follow: (residual) => falseStep.follow(residual),
        cut(isBroken) {
          falseStep.shorten(isBroken ? CUT.broken : CUT.stalled);
          algorithm.recover?.();
        },
      },
      failure: (progress, { hasRunAway, isGaining }) =>
        hasRunAway
          ? ranAway(flow, ` at iteration ${progress.iterations}`)
          : this.stalled(progress, { when: '', tolerance, isGaining }),
      onRestore() {
        flow.findDiagonal();
        flow.update();
        speeds.update();
      },
    };
    const progress = converge(this.iteration, plan, report);
    const objection = flow.compression?.state.findObjection();
    if (objection) throw outOfRange('The fluid', '', objection);
    return progress;
  }

  /** The flux follows from the cells' fields. */
  persistSteady(archive: Archive): void {
    const { flow } = this;
    for (const { name, owned } of [
      ...flow.fluid.velocity.components.map(({ field }) => field),
      flow.pressure,
    ])
      flow.part.through(archive).cells(name, owned);
    flow.turbulence?.persist(archive);
    if (!archive.hasCaseChanged)
      this.resumedRate = archive.value('falseRate', this.falseStep?.rate);
    if (!archive.isRestoring) return;
    this.algorithm.changed();
    flow.updateFlux();
  }

  private startTurbulence(turbulence: Turbulence): void {
    const { flow, speeds, buoyant, falseStep } = this;
    const isSteady = !flow.settings.time;
    speeds.update();
    if (isSteady) buoyant?.temperature.measure(this.tolerance);
    const rate = isSteady ? startingRate(flow, speeds, Infinity, buoyant) : 0;
    turbulence.start(speeds.speed, rate * flow.length);
    turbulence.pace = { speed: () => speeds.referenceSpeed, falseRate: () => falseStep?.rate ?? 0 };
    flow.update();
  }

  private stalled(progress: Progress, stall: Stall): Divergence {
    return notConverged(this.iteration, progress, stall, () =>
      flowRemedies(this.flow, this.speeds.speed),
    );
  }

  /** That of the false time step, or what a real step leaves to one for the sake of buoyancy [1/s]. */
  private falseRate(share: number): number {
    const { falseStep, speeds, flow } = this;
    if (falseStep) return falseStep.rate;
    return Math.max(0, share * Math.sqrt(speeds.reducedGravity() / flow.length) - flow.rate);
  }

  private hasRunAway({ number, size }: Step): boolean {
    const { flow, speeds } = this;
    return (
      number >= RUNAWAY.firstStep &&
      speeds.speed > RUNAWAY.growth * speeds.topSpeed &&
      flow.courantRate() * size > RUNAWAY.courant
    );
  }
}
