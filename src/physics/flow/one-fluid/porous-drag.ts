import { derivative, evaluate } from '../../../fv/fields/formulas.js';
import { addToGradient, type Gradients } from '../../../fv/gradients/cell-gradients.js';
import type { LeastSquares } from '../../../fv/gradients/least-squares.js';
import type { AddToBlock } from '../../../fv/vector-equation.js';
import { difference, dot } from '../../../mesh/vectors.js';
import type { Phase } from '../phase.js';
import type { Pores } from '../pores.js';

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
    private readonly fluid: Phase,
    fit: LeastSquares,
  ) {
    const { faces } = fluid;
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

  /** Follows the velocity. Collective. */
  update(): void {
    const { viscosity } = this.fluid;
    this.pores.findResistivity(this.inCells, this.fluid, (viscosity.molecular ?? viscosity).shear);
  }

  /** Adds the drag to the cells' net gradients, and takes ∫ R u·dx from the faces' body force. Collective. */
  addTo(net: Gradients, faceBodyForce: Float64Array): void {
    const { atFaces, inCells } = this;
    const { velocity, faces } = this.fluid;
    const {
      mesh,
      all: [shares, owner, neighbour, count],
    } = faces;
    const { inner, boundary, centres } = mesh;
    faces.meanAlongWay(atFaces, inCells);
    velocity.values.forEach(
      (u, axis) => evaluate(mesh.cellCount)`${derivative(net, axis)} += ${inCells} * ${u}`,
    );

    const d = new Float64Array(3);
    for (let f = 0; f < count; f++) {
      const [P, N, share] = [owner[f], neighbour[f], shares[f]];
      if (atFaces[f] === 0) continue;
      if (f < inner.count) difference(d, centres, N, centres, P);
      else difference(d, boundary.centres, f - inner.count, centres, P);
      faceBodyForce[f] -=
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

  linearise(addToBlock: AddToBlock): void {
    const { volumes } = this.pores;
    const { atFaces, inCells } = this;
    const { cellCount, dimensions } = this.fluid.mesh;
    for (let P = 0; P < cellCount; P++) {
      for (let axis = 0; inCells[P] > 0 && axis < dimensions; axis++)
        addToBlock(P, axis, axis, volumes[P] * inCells[P]);
    }
    for (const { cell, face, d, response } of this.jumps) {
      const excess = volumes[cell] * (atFaces[face] - inCells[cell]);
      for (let row = 0; row < dimensions; row++) {
        for (let column = 0; column < dimensions; column++)
          addToBlock(cell, row, column, excess * response[row] * d[column]);
      }
    }
  }
}
