import type { FlowFaces } from '../../fv/flow/faces.js';
import type { VectorField } from '../../fv/fields/vector-field.js';
import type { LeastSquares } from '../../fv/gradients/least-squares.js';
import {
  addToGradient,
  GRADIENT_WIDTH,
  type Gradients,
} from '../../fv/gradients/cell-gradients.js';
import type { Property } from '../../fv/property.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { difference, dot } from '../../mesh/vectors.js';
import { byZone, Zoned } from '../zones.js';
import type { Stiffen } from '../flow/cell-forces.js';
import type { FlowSettings, PorousSetting } from './schema.js';

/** What the pores are like in each owned and halo cell. Collective. */
export class Pores {
  readonly porosities: Float64Array;
  /** 1 / K [1/m²] */
  readonly darcy: Float64Array;
  /** c / √K [1/m] */
  readonly forchheimer: Float64Array;

  constructor(mesh: Subdomain, zones: FlowSettings['zones']) {
    const zoned = new Zoned(
      mesh,
      ['porous'],
      { porosity: 1, permeability: Infinity, forchheimer: 0 },
      byZone(zones, (zone) => zone.porous),
    );
    const field = (read: (setting: PorousSetting) => number): Float64Array => {
      const values = mesh.newCellArray();
      zoned.choices.forEach((choice, cell) => (values[cell] = read(zoned.options[choice].setting)));
      mesh.exchange(values);
      return values;
    };
    this.porosities = field(({ porosity }) => porosity);
    this.darcy = field(({ permeability }) => 1 / permeability);
    this.forchheimer = field(
      ({ permeability, forchheimer }) => forchheimer / Math.sqrt(permeability),
    );
  }
}

/**
 * The drag R u, with R = μ/K + ρ c |u|/√K. A cell beside a jump in R feels the pressure drop of both
 * sides, so it gets their drag in the same proportions, or its velocity would wiggle. That is the
 * redistributed resistivity of Nordlund (2014), here as a tensor, which spares flow along the jump.
 */
export class PorousDrag {
  /** R at each face: the mean along the way between the cells. */
  readonly atFaces: Float64Array;
  readonly inCells: Float64Array;
  /** Each adds (R_face − R_cell) (u·d) times `response` to its cell's drag. */
  private readonly jumps: {
    cell: number;
    face: number;
    d: Float64Array;
    response: Float64Array;
  }[] = [];

  constructor(
    private readonly pores: Pores,
    private readonly faces: FlowFaces,
    private readonly velocity: VectorField,
    fit: LeastSquares,
    private readonly fluid: { density: number; viscosity: Property },
  ) {
    const { inner, centres, cellCount } = faces.mesh;
    const { darcy, forchheimer } = pores;
    this.atFaces = faces.newArray();
    this.inCells = faces.mesh.newCellArray();
    inner.owner.forEach((P, face) => {
      const N = inner.neighbour[face];
      if (darcy[P] === darcy[N] && forchheimer[P] === forchheimer[N]) return;
      const d = new Float64Array(3);
      difference(d, centres, N, centres, P);
      for (const cell of N < cellCount ? [P, N] : [P]) {
        const response = d.map((part) => part / dot(d, 0, d, 0));
        fit.resolve(cell, response);
        this.jumps.push({ cell, face, d, response });
      }
    });
  }

  /** Adds the drag to the cells' net gradients, and takes its work from the faces'. Collective. */
  addTo(net: Gradients, works: Float64Array, time: number): void {
    const { velocity, atFaces, inCells } = this;
    const {
      mesh,
      all: [shares, owner, neighbour, count],
    } = this.faces;
    const { inner, boundary, centres } = mesh;
    this.findResistivities(time);
    velocity.components.forEach(({ field }, axis) => {
      for (let P = 0; P < mesh.cellCount; P++)
        net[GRADIENT_WIDTH * P + axis] += inCells[P] * field.values[P];
    });

    const d = new Float64Array(3);
    for (let f = 0; f < count; f++) {
      const [P, N, share] = [owner[f], neighbour[f], shares[f]];
      atFaces[f] = share * inCells[P] + (1 - share) * inCells[N];
      if (atFaces[f] === 0) continue;
      if (f < inner.count) difference(d, centres, N, centres, P);
      else difference(d, boundary.centres, f - inner.count, centres, P);
      works[f] -=
        atFaces[f] * ((1 - share) * velocity.along(P, d, 0) + share * velocity.along(N, d, 0));
    }
    for (const { cell, face, d: span, response } of this.jumps) {
      addToGradient(
        net,
        cell,
        (atFaces[face] - inCells[cell]) * velocity.along(cell, span, 0),
        response,
        0,
      );
    }
  }

  /** `volumes` are those of the fluid. */
  linearise(stiffen: Stiffen, volumes: Float64Array): void {
    const { atFaces, inCells } = this;
    const { cellCount, dimensions } = this.faces.mesh;
    for (let P = 0; P < cellCount; P++) {
      for (let axis = 0; inCells[P] > 0 && axis < dimensions; axis++)
        stiffen(P, axis, axis, volumes[P] * inCells[P]);
    }
    for (const { cell, face, d, response } of this.jumps) {
      const excess = volumes[cell] * (atFaces[face] - inCells[cell]);
      for (let row = 0; row < dimensions; row++) {
        for (let column = 0; column < dimensions; column++)
          stiffen(cell, row, column, excess * response[row] * d[column]);
      }
    }
  }

  private findResistivities(time: number): void {
    const { inCells, velocity } = this;
    const { darcy, forchheimer } = this.pores;
    const { density, viscosity } = this.fluid;
    const { mesh } = this.faces;
    const sites = { points: mesh.centres, time };
    for (let P = 0; P < mesh.cellCount; P++) {
      if (darcy[P] === 0) continue;
      inCells[P] =
        (viscosity.constant ?? viscosity.at(sites, P, NaN)) * darcy[P] +
        density * forchheimer[P] * velocity.speedIn(P);
    }
    mesh.exchange(inCells);
  }
}
