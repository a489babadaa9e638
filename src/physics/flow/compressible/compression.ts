import {
  findUpwindValues,
  findSlopeValues,
  flatten,
} from '../../../fv/convection/linear-values.js';
import { schemeFor } from '../../../fv/convection/schemes.js';
import { FaceFlux, newFaceArray } from '../../../fv/fields/face-flux.js';
import {
  inCellsAndHalo,
  inCells,
  assign,
  onFaces,
  onInnerFaces,
  release,
  maxOfCells,
} from '../../../fv/fields/formulas.js';
import type { TimeLevels } from '../../../fv/fields/time-levels.js';
import type { Compressibility } from '../../../fv/flow/compressibility.js';
import type { Forces } from '../../../fv/flow/imbalances.js';
import type { ShockViscosity } from '../../../fv/flow/shock-viscosity.js';
import { changeAlong, GRADIENT_WIDTH } from '../../../fv/gradients/cell-gradients.js';
import type { Step } from '../../../fv/time/clock.js';
import type { Flow } from '../flow.js';
import type { Phase } from '../phase.js';
import { ThermodynamicState } from '../thermodynamics/thermodynamic-state.js';
import type { VariableDensity } from '../thermodynamics/variable-density.js';
import type { ScalarEquation } from '../transported-scalar.js';
import type { Carriage } from '../turbulence/turbulent-scalar.js';
import { CompressibleInlets } from './inlets.js';
import { CompressibleOutlets } from './outlets.js';
import type { CompressibleParts } from './parts.js';

const FROMM = schemeFor('fromm');
/** An extrapolation, to a face or to the end of a step, keeps this share of a pressure or a temperature. */
const LEAST_SHARE = 0.5;

/**
 * The density of one compressible fluid, in its continuity ∂ρ/∂t + ∇·(ρu) = 0. A face has the density of the
 * pressure and the temperature that are convected to it, so a contact between hot and cold gas stirs
 * no pressure. Methods are collective.
 */
export class Compression {
  readonly state: ThermodynamicState;
  readonly density: VariableDensity;
  readonly inlets: CompressibleInlets;
  readonly outlets: CompressibleOutlets;
  readonly compressibility: Required<Compressibility>;
  /** As turbulence and scalars take it. In a time step it has the old density, which makes them conserve. */
  readonly carriage: Required<Carriage>;
  /** At each face: the relative density, and h [J/kg]. */
  readonly faceDensities: Float64Array;
  readonly faceEnthalpies: Float64Array;
  shocks?: ShockViscosity;
  /** As the `parts` have them, for the fluid's own cells. */
  readonly slopeShares: Float64Array;
  private readonly levels?: TimeLevels;
  private known = '';
  private isNewStep = false;

  constructor(
    private readonly flow: Flow,
    readonly parts: CompressibleParts,
    private readonly heat: ScalarEquation,
  ) {
    const { mesh, faces, part, pressure } = flow;
    const density = (this.density = parts.density);
    this.state = new ThermodynamicState(
      part,
      parts.equation,
      pressure,
      heat.equation.field,
      density,
    );
    this.inlets = new CompressibleInlets(flow, this.state, parts);
    this.outlets = new CompressibleOutlets(flow, this.state);
    this.compressibility = { storage: mesh.newOwnedArray(), carried: new FaceFlux(mesh) };
    this.carriage = {
      flux: density.massFlux,
      fraction: mesh.newCellArray().fill(1),
      volumes: mesh.newOwnedArray(),
    };
    [this.faceDensities, this.faceEnthalpies] = [faces.newArray().fill(1), faces.newArray()];
    this.slopeShares = part.isWhole ? parts.slopeShares : mesh.newCellArray().fill(1);
    this.levels = flow.state?.add('density', density.values, { role: 'integrated' });
    if (flow.state) flow.state.masses = this.levels;
  }

  /** ρ⁰ in ∂ρ/∂t = rate (ρ − ρ⁰), over the reference density. Without a step it is the present one. */
  get stored(): Float64Array {
    return this.levels && this.flow.time > 0 ? this.levels.oldValue : this.density.values;
  }

  /** Follows the pressure and the temperature in the cells. */
  update(): void {
    const { mesh, pores, volumes } = this.flow;
    const { fraction, volumes: masses } = this.carriage;
    if (!this.state.update()) return;
    inCellsAndHalo(mesh)`${fraction} = ${pores?.porosities ?? 1} * ${this.density.values}`;
    inCells(mesh)`${masses} = ${volumes} * ${this.stored}`;
  }

  /** Finds the mass flux, and what continuity stores. */
  followFlux(forces: Forces, phase: Phase): void {
    const { flow, density } = this;
    const { mesh, flux, rate, time, volumes, continuity } = flow;
    const { massFlux, values } = density;
    this.update();
    const known = [flux.version, density.version, time].join();
    if (known === this.known) return;
    this.known = known;

    // A time step keeps the switch of its first guess, since one that moved would slow its iteration.
    if (rate === 0 || this.isNewStep) this.findShocks(forces);
    this.isNewStep = false;
    // The schemes need to know which way the flow goes before there is a density to carry.
    assign(massFlux.values, flux.values);
    massFlux.changed();
    this.inlets.findCooling(phase.velocity, phase.interpolation.means);
    this.findFaceStates(forces);
    onFaces(mesh)`${massFlux.values} = ${this.faceDensities} * ${flux.values}`;
    this.inlets.imposeMasses(massFlux, this.faceDensities);
    massFlux.changed();
    inCells(mesh)`${continuity.sources} = ${-rate} * ${volumes} * (${values} - ${this.stored})`;
  }

  /** Fills in `compressibility`. `rate` is that of any real and false time steps [1/s]. */
  linearise(rate: number): void {
    const { mesh, flux, volumes, patches } = this.flow;
    const { storage, carried } = this.compressibility;
    const { compressibilities: psi } = this.state;
    const { reference } = this.density;
    inCells(mesh)`${storage} = ${rate / reference} * ${volumes} * ${psi}`;
    findUpwindValues(carried.values, psi, flux);
    onInnerFaces(mesh)`${carried.values} *= ${flux.values} / ${reference}`;
    mesh.boundary.patches.forEach(({ start, end }, k) => {
      const isOfCell = patches[k].velocity && patches[k].inletPressure === undefined;
      for (let f = start; f < end; f++) {
        const follows = isOfCell || this.outlets.followers.has(f);
        carried.boundary[f] = follows
          ? (flux.boundary[f] * psi[mesh.boundary.owner[f]]) / reference
          : 0;
      }
    });
    carried.changed();
  }

  /** Turns the faces' `conductances` for volume into those for mass. */
  weigh(conductances: Float64Array): void {
    const { mesh } = this.flow;
    onFaces(mesh)`${conductances} *= ${this.faceDensities}`;
    for (const f of this.outlets.followers.keys()) conductances[mesh.inner.count + f] = 0;
  }

  /** Adds a `change` to the pressure, as far as the density allows, and at constant entropy. */
  addPressure(change: Float64Array): void {
    const { mesh, pressure } = this.flow;
    this.state.limit(change);
    this.state.heatAdiabatically(change);
    inCells(mesh)`${pressure.values} += ${change}`;
    pressure.changed();
  }

  /** The top Mach number and speed [m/s] that a steady flow may reach, from its present `speed` and its openings' pressures. */
  expectedMach(speed: number): Record<'mach' | 'speed', number> {
    const { mesh, pressure } = this.flow;
    const [low, high] = pressure.extremes();
    const psi = maxOfCells(mesh)`${this.state.compressibilities}`;
    const top = Math.sqrt(speed ** 2 + (2 * (high - low)) / this.density.reference);
    return { mach: top * Math.sqrt(psi), speed: top };
  }

  /** Call after each step, and before the first. */
  watchForFronts(step?: Step): void {
    const { flow, state } = this;
    this.update();
    if (this.parts.soundSpeed) this.shocks?.watchForFronts(flow.pressure, flow.flux, state, step);
  }

  /** Call once the state has its first guesses, which behind a shock may lie beyond a vacuum. */
  beginStep(): void {
    const { pressure, state } = this.flow;
    this.isNewStep = true;
    for (const field of [pressure, this.state.temperature])
      state?.keepGuessAbove(field.name, LEAST_SHARE);
  }

  private findShocks(forces: Forces): void {
    const { part } = this.flow;
    this.shocks?.update(forces, this.state, this.slopeShares);
    if (!part.isWhole)
      this.slopeShares.forEach((share, P) => (this.parts.slopeShares[part.wholeCell(P)] = share));
  }

  private findFaceStates({ net, faceBodyForce, boundaryPressures }: Forces): void {
    const { flow, heat, faceEnthalpies, density, state } = this;
    const { mesh, faces, part, flux, rules, pressure } = flow;
    const { inner, boundary } = mesh;
    const [p, T, slopes] = [
      faces.newArray(),
      newFaceArray(part.whole),
      mesh.newCellArray(GRADIENT_WIDTH),
    ];
    heat.equation.update(flow.time);
    heat.convection?.findFaceValues(T);
    findSlopeValues(p, flatten(slopes, net, this.slopeShares), flux, FROMM);
    // The slopes are net of body forces and drag, whose part of the change on the way to the face comes back here.
    if (faceBodyForce)
      onInnerFaces(
        mesh,
      )`isBackward = max(0, -${flux.values}) / (abs(${flux.values}) + ${Number.MIN_VALUE});
        ${p} += ${faceBodyForce} * (${faces.all[0]} - isBackward)`;
    onInnerFaces(
      mesh,
    )`own = ${faces.atOwner(pressure.values)}; other = ${faces.atNeighbour(pressure.values)};
      ${p} = min(max(${p}, min(own, other)), max(own, other))`;
    const way = new Float64Array(3);
    boundary.patches.forEach(({ start, end }, k) => {
      for (let f = start; f < end; f++) {
        const [P, face] = [boundary.owner[f], inner.count + f];
        p[face] = rules[k] === 'given' ? boundaryPressures[f] : pressure.values[P];
        if (rules[k] === 'given' || flux.boundary[f] === 0) continue;
        faces.wayAcross(way, face);
        p[face] = Math.max(
          p[face] + changeAlong(net, P, way, 0) + (faceBodyForce?.[face] ?? 0),
          LEAST_SHARE * p[face],
        );
      }
    });
    const { values: inCell } = state.temperature;
    const [, owner] = faces.all;
    for (let face = 0; face < faces.count; face++) {
      const carried = flux.values[face] === 0 ? NaN : T[part.wholeFace(face)];
      const found = state.equation.at(
        p[face],
        carried > 0 ? carried : inCell[part.wholeCell(owner[face])],
      );
      this.faceDensities[face] = found.density / density.reference;
      faceEnthalpies[face] = found.enthalpy;
    }
    release(p, T, slopes);
  }
}
