import { FaceFlux } from '../../fv/fields/face-flux.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import { Enclosures } from '../../fv/flow/enclosures.js';
import { FlowFaces } from '../../fv/flow/faces.js';
import { clear, kernels } from '../../kernels/kernels.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { Doing, during } from '../../support/accounts.js';
import { isOpen } from '../flow/patches.js';
import { Boundaries } from './boundaries.js';
import { Gravity } from './gravity.js';
import { PhaseMomentum } from './momentum.js';
import { OutletPressures } from './outlet-pressures.js';
import { Pair } from './pair.js';
import { mixturePatches, type MixturePatch } from './patches.js';
import { Phase } from './phase.js';
import type { MixtureSettings } from './schema.js';
import { Solids } from './solids.js';

/** The share of each phase that its momentum equation finds everywhere. */
const TRACE = 1e-8;
/** That of an inviscid phase, whose boundary conditions are still those of a viscous one [Pa s]. */
const LEAST_VISCOSITY = 1e-30;

/** The phases, with all the coefficients of their equations. Methods are collective. */
export class Mixture {
  readonly patches: readonly MixturePatch[];
  readonly faces: FlowFaces;
  /** The area vector of each of those. */
  readonly areas: Float64Array;
  readonly phases: readonly Phase[];
  readonly momenta: readonly PhaseMomentum[];
  readonly pairs: readonly Pair[];
  readonly solids?: Solids;
  readonly pressure: ScalarField;
  /** The volume of all phases together. */
  readonly flux: FaceFlux;
  readonly gravity: Gravity;
  readonly boundaries: Boundaries;
  readonly outlets: OutletPressures;
  readonly enclosures: Enclosures;
  time = 0;
  /** A time derivative is this times the distance from its old value [1/s]. */
  rate = 0;

  constructor(
    readonly mesh: Subdomain,
    readonly settings: MixtureSettings,
  ) {
    const patches = (this.patches = mixturePatches(mesh, settings));
    const faces = (this.faces = new FlowFaces(mesh, patches.map(isOpen)));
    const areas = (this.areas = faces.newAreas());
    const phases = (this.phases = Object.entries(settings.phases).map(([name, setting], k) => {
      const own = patches.map((patch) => patch.phases[k]);
      return new Phase(name, setting, mesh, own, settings);
    }));
    this.momenta = phases.map((phase) => new PhaseMomentum(phase, areas, settings));
    this.pairs = Object.entries(settings.pairs).map(
      ([name, setting]) => new Pair(name, setting, phases, faces),
    );
    const grains = phases.filter((phase) => phase.isGranular);
    if (settings.granular && grains.length > 0)
      this.solids = new Solids(mesh, grains, settings.granular);
    this.pressure = new ScalarField('pressure', mesh, []);
    this.flux = new FaceFlux(mesh);
    this.gravity = new Gravity(faces, settings);
    this.boundaries = new Boundaries(mesh, phases, patches, settings);
    this.outlets = new OutletPressures(mesh, patches, faces.newArray());
    this.enclosures = new Enclosures(
      mesh,
      phases.flatMap((phase) => phase.faces.open),
    );
  }

  /** Brings the coefficients into line with the fields and the time. */
  update(): void {
    during(Doing.assembly, () => {
      const { phases, solids, time, gravity } = this;
      this.findPresences();
      this.boundaries.impose(time);
      gravity.update(time);
      this.outlets.update(time, gravity.vector, (cell) => this.densityIn(cell));
      for (const { viscosities, presences, setting } of phases) {
        const viscosity = setting.viscosity || LEAST_VISCOSITY;
        kernels.combine(viscosities.shear, viscosity, presences, 0, presences, presences.length);
      }
      solids?.update();
      solids?.addViscosities();
      this.findFlux();
      for (const momentum of this.momenta) momentum.update(time, this.flux);
      for (const pair of this.pairs) pair.update(this.rate);
    });
  }

  findPresences(): void {
    const { mesh, phases, faces } = this;
    for (const { fraction, presences, facePresences } of phases) {
      kernels.findPresences(presences, fraction.values, TRACE, phases.length, mesh.cellCount);
      mesh.exchange(presences);
      faces.interpolate(facePresences, presences);
    }
  }

  /** Sums that of the mixture from those of the phases. */
  findFlux(): void {
    const { flux } = this;
    clear(flux.values);
    for (const { facePresences, flux: own } of this.phases)
      kernels.addProduct(flux.values, 1, facePresences, own.values, flux.values.length);
    flux.changed();
  }

  /** The Courant number that the fastest phase has in a step of 1 s. */
  courantRate(): number {
    const { mesh } = this;
    const rates = this.momenta.map(({ phase, throughflows }) => {
      phase.flux.findThroughflows(throughflows);
      return kernels.largestRatio(throughflows, mesh.volumes, mesh.cellCount);
    });
    return mesh.comm.max(Math.max(...rates));
  }

  /** That of what moves, which is what weighs on the pressure. */
  private densityIn(cell: number): number {
    let [mass, volume] = [0, 0];
    for (const { presences, setting } of this.phases) {
      mass += setting.frozen ? 0 : setting.density * presences[cell];
      volume += setting.frozen ? 0 : presences[cell];
    }
    return mass / volume;
  }
}
