import type { EnthalpyTransport } from '../../../fv/convection/enthalpy-transport.js';
import { FaceFlux, newFaceArray } from '../../../fv/fields/face-flux.js';
import {
  inCellsAndHalo,
  withScratch,
  inCells,
  onInnerFaces,
  onFaces,
} from '../../../fv/fields/formulas.js';
import type { TimeLevels } from '../../../fv/fields/time-levels.js';
import { ViscousWork } from '../../../fv/flow/viscous-work.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { dot } from '../../../mesh/vectors.js';
import type { OneFluid } from '../one-fluid/one-fluid.js';
import type { ScalarEquation } from '../transported-scalar.js';
import type { Compression } from './compression.js';

/**
 * The energy of one compressible fluid, for its total enthalpy H = h + ½u² − g·x:
 *
 *     ∂(ρH − p)/∂t + ∇·(ρuH) − ∇·(τ·u) = ∇·(k∇T) + q.
 *
 * This gives the left side, less H times continuity, so that no error in the mass heats the fluid. Methods are collective.
 */
export class TotalEnergy {
  /** H in owned and halo cells [J/kg], and ρH − p [J/m³]. */
  readonly enthalpies: Float64Array;
  readonly energies: Float64Array;
  /** ½u² for the speed in any pores [J/kg]. */
  readonly kinetic: Float64Array;
  readonly transport: EnthalpyTransport;
  /** The energy that leaves through each face [W]. */
  private readonly flux: FaceFlux;
  private readonly levels?: TimeLevels;
  private readonly work?: ViscousWork;
  /** −g·x in the cells and on the faces [J/kg]. */
  private readonly potentials?: Record<'cells' | 'faces', Float64Array>;

  constructor(
    private readonly flow: OneFluid,
    private readonly compression: Compression,
    heat: ScalarEquation,
  ) {
    const { mesh, faces, fluid, state, settings } = flow;
    [this.enthalpies, this.energies, this.kinetic] = [0, 1, 2].map(() => mesh.newCellArray());
    this.flux = new FaceFlux(mesh);
    this.transport = heat.convection as EnthalpyTransport;

    this.levels = state?.add('totalEnergy', this.energies, { role: 'integrated' });
    if (!compression.parts.isInviscid)
      this.work = new ViscousWork(fluid.velocity, faces, fluid.viscosity);
    this.potentials = settings.gravity && potentialsOf(mesh, settings.gravity);
  }

  /** Follows the fields in the cells. */
  update(): void {
    const { mesh, fluid, pressure, pores } = this.flow;
    const { densities, enthalpies: h } = this.compression.state;
    const [u, v = 0, w = 0] = fluid.velocity.values;
    this.compression.update();
    inCellsAndHalo(
      mesh,
    )`K = 0.5 * (${u} ** 2 + ${v} ** 2 + ${w} ** 2) / ${pores?.porosities ?? 1} ** 2;
      H = ${h} + K + ${this.potentials?.cells ?? 0};
      ${this.kinetic} = K; ${this.enthalpies} = H; ${this.energies} = ${densities} * H - ${pressure.values}`;
  }

  /** Fills in the term. The flow must have followed its flux. */
  findLosses(): void {
    const { flow, compression, enthalpies: H, transport, flux } = this;
    const { mesh, part, rate, volumes: V, continuity } = flow;
    const { massFlux, reference } = compression.density;
    const { specificHeats } = compression.state;
    const typical = flow.settings.material.specificHeat ?? NaN;
    this.update();
    withScratch(() => {
      this.findFlux();
      const [losses, diagonal] = part.isWhole
        ? [transport.losses, transport.diagonal]
        : [0, 1].map(() => mesh.newCellArray());
      inCells(
        mesh,
      )`${losses} = ${rate} * ${V} * (${this.energies} - ${this.levels?.oldValue ?? 0}) + ${flux.netOutflows()}
        - ${reference} * ${H} * (${massFlux.netOutflows()} - ${continuity.sources});
        ${diagonal} = ${rate * reference} * ${compression.carriage.volumes} * ${specificHeats}`;
      if (part.isWhole)
        inCellsAndHalo(mesh)`${transport.specificHeats} = ${specificHeats} / ${typical}`;
      else this.spread(losses, diagonal, typical);
      const conductances = part.isWhole ? transport.conductances : flow.faces.newArray();
      onInnerFaces(
        mesh,
      )`${conductances} = ${compression.shocks?.conductances ?? 0} * ${flow.faces.atOwner(specificHeats)}`;
      part.spreadFlows(transport.conductances, conductances);
    });
    for (let f = 0; f < mesh.boundary.count; f++) {
      const face = part.wholeFace(mesh.inner.count + f) - part.whole.inner.count;
      if (face >= 0) transport.outflows[face] = flux.boundary[f];
    }
    transport.changed();
  }

  private findFlux(): void {
    const { flow, compression, enthalpies: H, kinetic } = this;
    const { mesh, faces, fluid, pores } = flow;
    const { massFlux, reference } = compression.density;
    const { values: out } = this.flux;
    const [carried, porosities] = [faces.newArray(), pores && faces.newArray()];
    if (pores && porosities) faces.interpolate(porosities, pores.porosities);
    onFaces(mesh)`${out} = ${compression.faceEnthalpies} + ${this.potentials?.faces ?? 0}`;
    for (const convection of fluid.momentum.convection.parts) {
      convection.findFaceValues(carried);
      onFaces(mesh)`${out} += 0.5 * (${carried} / ${porosities ?? 1}) ** 2`;
    }
    onFaces(mesh)`${out} = ${reference} * ${massFlux.values} * ${out}
      - ${compression.shocks?.conductances ?? 0} * (${faces.atNeighbour(H)} - ${faces.atOwner(H)})`;
    const superficial = pores ? mesh.newCellArray() : kinetic;
    if (pores) inCellsAndHalo(mesh)`${superficial} = ${kinetic} * ${pores.porosities} ** 2`;
    this.work?.addOutflows(out, superficial);
    this.flux.changed();
  }

  /** The temperature lives on the solids too. */
  private spread(losses: Float64Array, diagonal: Float64Array, typical: number): void {
    const { transport, compression } = this;
    const { mesh, part } = this.flow;
    transport.losses.set(part.spread(losses));
    transport.diagonal.set(part.spread(diagonal));
    for (let P = 0; P < mesh.cellCount + mesh.haloCount; P++)
      transport.specificHeats[part.wholeCell(P)] = compression.state.specificHeats[P] / typical;
  }
}

function potentialsOf(
  mesh: Subdomain,
  gravity: readonly number[],
): Record<'cells' | 'faces', Float64Array> {
  const { inner, innerGeometry, boundary, centres, cellCount, haloCount } = mesh;
  const up = Float64Array.from([0, 1, 2], (axis) => -(gravity[axis] ?? 0));
  const [cells, faces] = [mesh.newCellArray(), newFaceArray(mesh)];
  for (let P = 0; P < cellCount + haloCount; P++) cells[P] = dot(up, 0, centres, P);
  for (let f = 0; f < inner.count; f++) faces[f] = dot(up, 0, innerGeometry.centres, f);
  for (let f = 0; f < boundary.count; f++) faces[inner.count + f] = dot(up, 0, boundary.centres, f);
  return { cells, faces };
}
