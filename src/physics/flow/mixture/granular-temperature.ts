import type { BoundaryCondition } from '../../../fv/boundary-conditions.js';
import { schemeFor } from '../../../fv/convection/schemes.js';
import type { Equation } from '../../../fv/equation.js';
import type { CellField } from '../../../fv/fields/derived-field.js';
import { FaceFlux } from '../../../fv/fields/face-flux.js';
import { inCells, onFaces, release } from '../../../fv/fields/formulas.js';
import { ScalarField } from '../../../fv/fields/scalar-field.js';
import { strainInvariants } from '../../../fv/flow/strain-rate.js';
import * as fvm from '../../../fv/fvm.js';
import { fieldProperty } from '../../../fv/property.js';
import { Explicit } from '../../../fv/terms/adapters.js';
import { Corrector } from '../../../linear/corrector.js';
import { SINGLE } from '../../../linear/precision.js';
import { Doing, during } from '../../../support/accounts.js';
import type { Grains } from '../../models/kinetic-theory.js';
import type { Mixture } from './mixture.js';
import type { Solids } from './solids.js';

/** [m²/s²] */
const BOUNDS = { least: 1e-12, most: 10 };
/** Without storage or transport, Θ would grow as 1/α² where the grains run out. */
const LEAST_ALGEBRAIC_FRACTION = 0.01;
const LINEAR = { tolerance: 1e-3, maxIterations: 20 };

const bounded = (value: number): number => Math.min(BOUNDS.most, Math.max(BOUNDS.least, value));

/** What the viscous stress of the kinetic theory turns into fluctuations, over √Θ. */
const heating = (grains: Grains, shearing: number, divergence: number): number =>
  4 * grains.shearViscosity * shearing + grains.bulkViscosity * divergence * divergence;

/** Finds how the grains shear and how they shake, once a step is taken. Methods are collective. */
export class GranularTemperature {
  /** ∇·u, as a mean over the granular phases [1/s]. */
  private readonly divergences: Float64Array;
  private readonly strains: readonly ReturnType<typeof strainInvariants>[];
  private readonly transport?: TemperatureTransport;

  constructor(
    mixture: Mixture,
    private readonly solids: Solids,
  ) {
    this.divergences = solids.mesh.newOwnedArray();
    this.strains = solids.phases.map(({ velocity }) => strainInvariants(velocity));
    solids.temperatures.fill(mixture.settings.initial.granularTemperature);
    if (solids.setting.temperature === 'transported')
      this.transport = new TemperatureTransport(mixture, solids, this.divergences);
  }

  /** Returns the linear iterations. */
  advance(step: number): number {
    const { solids, divergences } = this;
    if (!solids.isKinetic && !solids.contacts) return 0;
    during(Doing.assembly, () => this.findStrain());
    if (this.transport) return this.transport.advance(step);

    // Collisions take at once what the stress makes.
    for (let P = 0; solids.isKinetic && P < solids.mesh.cellCount; P++) {
      const grains = solids.grainsIn(P, LEAST_ALGEBRAIC_FRACTION);
      const expansion = grains.pressure * divergences[P];
      const root = Math.sqrt(
        expansion * expansion +
          4 * grains.dissipation * heating(grains, solids.shearing[P], divergences[P]),
      );
      solids.temperatures[P] = bounded(((root - expansion) / (2 * grains.dissipation)) ** 2 || 0);
    }
    return 0;
  }

  private findStrain(): void {
    const { divergences, solids } = this;
    const { mesh, shearing } = solids;
    const [divergence, secondInvariant] = [mesh.newOwnedArray(), mesh.newOwnedArray()];
    solids.phases.forEach(({ regularisedFraction: own }, k) => {
      this.strains[k](divergence, secondInvariant);
      inCells(mesh)`share = ${own} / ${solids.regularisedFraction};
        ${divergences} = ${k ? divergences : 0} + share * ${divergence};
        ${shearing} = ${k ? shearing : 0} + share * ${secondInvariant}`;
    });
    release(divergence, secondInvariant);
  }
}

/** (3/2) α ρ DΘ/Dt − ∇·(κ∇Θ) = (τ − p I):∇u − γ + β (k_sg − 3Θ) + β² d slip² / (4 α ρ √(πΘ)) */
class TemperatureTransport {
  private readonly field: ScalarField;
  private readonly equation: Equation;
  private readonly massFlux: FaceFlux;
  private readonly conductivity: CellField & { version: number };
  /** In each cell, the source at the old Θ, and how the storage and the sinks resist a rise [kg/s]. */
  private readonly sources: Float64Array;
  private readonly resistances: Float64Array;
  private readonly corrector: Corrector;

  constructor(
    private readonly mixture: Mixture,
    private readonly solids: Solids,
    private readonly divergences: Float64Array,
  ) {
    const { mesh, settings } = mixture;
    const conditions = mixture.patches.map((_, k) => this.conditionOn(k));
    const theta = (this.field = new ScalarField('granularTemperature', mesh, conditions));
    this.conductivity = { mesh, values: mesh.newCellArray(), version: 0 };
    [this.sources, this.resistances] = [mesh.newOwnedArray(), mesh.newOwnedArray()];
    this.massFlux = new FaceFlux(mesh);
    const medium = {
      diffusivity: [fieldProperty(this.conductivity)],
      key: ['granular'],
      isFluid: true,
    };
    const diffusion = fvm.laplacian(medium, theta, settings.schemes);
    const scheme = schemeFor(settings.schemes.convection, settings.schemes.gradientLimiter);
    const options = { scheme, diffusion, factor: 1.5, isAdvective: true };
    const source = new Explicit((out, sign) => inCells(mesh)`${out} += ${sign} * ${this.sources}`);
    this.equation = fvm
      .steady(theta)
      .plus(fvm.div(this.massFlux, theta, options))
      .minus(diffusion)
      .equals(source);
    const choice = { method: 'symmetricGaussSeidel', preconditioner: 'none' } as const;
    this.corrector = new Corrector(mesh.sparsity, this.equation.shape, SINGLE, choice);
  }

  advance(step: number): number {
    const { field, equation, corrector, massFlux, solids, mixture } = this;
    const { mesh } = mixture;
    field.owned.set(solids.temperatures);
    field.changed();
    solids.phases.forEach(({ density, momentumFlux }, k) => {
      onFaces(
        mesh,
      )`${massFlux.values} = ${k ? massFlux.values : 0} + ${density} * ${momentumFlux.values}`;
    });
    massFlux.changed();
    during(Doing.assembly, () => this.findCoefficients(step));
    this.conductivity.version++;

    // The deferred parts of the schemes could take more than a cell has, so such a loss is implicit (Patankar 1980).
    const residual = equation.residual();
    equation.withMatrix(0, (matrix) => {
      inCells(
        mesh,
      )`${matrix.diagonal} += max(${this.resistances}, -${residual} / ${field.values} - ${matrix.diagonal})`;
      corrector.setMatrix(matrix);
    });
    const iterations = corrector.correct(field.values, residual, LINEAR);
    for (let P = 0; P < mesh.cellCount; P++) solids.temperatures[P] = bounded(field.values[P]);
    return iterations;
  }

  private findCoefficients(step: number): void {
    const { solids, divergences, sources, resistances } = this;
    const { mesh, pairs, phases } = this.mixture;
    const stirring = pairs.filter(
      ({ members: [k, l] }) => phases[k].isGranular !== phases[l].isGranular,
    );
    for (let P = 0; P < mesh.cellCount; P++) {
      const grains = solids.grainsIn(P);
      const theta = solids.temperatures[P];
      const speed = Math.sqrt(theta);
      const mass = grains.fraction * grains.density;
      let [drag, pull] = [0, 0];
      for (const { inCells: own, slips } of stirring) {
        drag += own.drag[P];
        pull += own.drag[P] * slips[P];
      }
      const stirred = (pull * pull * grains.diameter) / (4 * mass * Math.sqrt(Math.PI) * speed);
      const cooling = grains.dissipation * speed;
      const work = grains.pressure * divergences[P];
      const source =
        speed * heating(grains, solids.shearing[P], divergences[P]) +
        stirred +
        (solids.eddies?.heating[P] ?? 0) -
        (work + cooling + 3 * drag) * theta;
      const slope = Math.max(0, work) + 1.5 * cooling + 3 * drag + (0.5 * stirred) / theta;
      sources[P] = mesh.volumes[P] * source;
      resistances[P] = mesh.volumes[P] * ((1.5 * mass) / step + slope);
      this.conductivity.values[P] = speed * grains.conductivity;
    }
  }

  /** Sliding along a rough wall heats the grains, and collisions with it cool them. */
  private conditionOn(patch: number): BoundaryCondition {
    const { solids } = this;
    const { mesh, settings } = this.mixture;
    const walled = solids.phases.filter(({ patches }) => patches[patch].specularity !== undefined);
    return {
      variesInTime: false,
      variesWithField: false,
      keepsMatrix: false,
      entering: () => settings.initial.granularTemperature,
      relate({ a, b, c }, _sites, f) {
        const P = mesh.boundary.owner[f];
        a[f] = c[f] = 0;
        b[f] = 1;
        for (const { patches, regularisedFraction, wallFriction, velocity } of walled) {
          const { restitution = solids.setting.restitution ?? 1 } = patches[patch];
          const friction = solids.grainsIn(P).wallFriction * Math.sqrt(solids.temperatures[P]);
          a[f] +=
            (1.5 * (1 - restitution ** 2) * friction * regularisedFraction[P]) /
            solids.regularisedFraction[P];
          for (const { diffusion } of velocity.components)
            c[f] += wallFriction[f] * diffusion.boundaryValue(f) ** 2;
        }
      },
    };
  }
}
