import { copy } from '../../kernels/kernels.js';
import { difference, dot } from '../../mesh/vectors.js';
import type { ScalarField } from '../fields/scalar-field.js';
import type { BoundaryRows, Gradient, Jump } from './gradient.js';
import { LeastSquares } from './least-squares.js';
import {
  addToGradient,
  exchangeGradients,
  GRADIENT_WIDTH,
  valueAt,
  type Gradients,
} from './cell-gradients.js';

/**
 * ∇φ = Σ S φ_face / V, with face values corrected for skewness (Sezai 2015). The correction uses
 * the least-squares gradient where the paper iterates, which is slow to settle on tetrahedra. Only
 * each face's departure from that linear fit is summed, so warped faces leave it exact too.
 */
export class GreenGauss implements Gradient {
  readonly gradients: Gradients;
  private readonly fit: LeastSquares;
  private jumpFaces = new Set<number>();

  constructor(
    private readonly field: ScalarField,
    private readonly rows: BoundaryRows,
  ) {
    this.gradients = field.mesh.newCellArray(GRADIENT_WIDTH);
    this.fit = new LeastSquares(field, rows);
  }

  prepare(jumps: readonly Jump[]): void {
    this.fit.prepare(jumps);
    this.jumpFaces = new Set(jumps.map((jump) => jump.face));
  }

  compute(): void {
    this.fit.compute();
    exchangeGradients(this.field.mesh, this.fit.gradients);
    copy(this.gradients, this.fit.gradients);
    this.addInnerFaces();
    this.addBoundaryFaces();
  }

  private addInnerFaces(): void {
    const { gradients } = this;
    const fit = this.fit.gradients;
    const { inner, innerGeometry, centres, volumes, cellCount } = this.field.mesh;
    const { areas } = innerGeometry;
    const [fromP, fromN, skew] = [0, 1, 2].map(() => new Float64Array(3));
    for (let f = 0; f < inner.count; f++) {
      if (this.jumpFaces.has(f)) continue; // Nothing can be interpolated across a jump.
      const P = inner.owner[f];
      const N = inner.neighbour[f];
      difference(fromP, innerGeometry.centres, f, centres, P);
      difference(fromN, innerGeometry.centres, f, centres, N);
      const depthP = Math.abs(dot(fromP, 0, areas, f));
      const shareN = depthP / (depthP + Math.abs(dot(fromN, 0, areas, f)) || 1);
      // From where the line between the centres cuts the face, to the face's centre.
      for (let axis = 0; axis < 3; axis++)
        skew[axis] = (1 - shareN) * fromP[axis] + shareN * fromN[axis];
      const value = (1 - shareN) * valueAt(fit, P, skew, 0) + shareN * valueAt(fit, N, skew, 0);

      addToGradient(gradients, P, (value - valueAt(fit, P, fromP, 0)) / volumes[P], areas, f);
      if (N >= cellCount) continue;
      addToGradient(gradients, N, (valueAt(fit, N, fromN, 0) - value) / volumes[N], areas, f);
    }
  }

  private addBoundaryFaces(): void {
    const fit = this.fit.gradients;
    const { boundary, centres, volumes } = this.field.mesh;
    const fromP = new Float64Array(3);
    for (let f = 0; f < boundary.count; f++) {
      const P = boundary.owner[f];
      difference(fromP, boundary.centres, f, centres, P);
      const departure = this.rows.valueOn(f, fit) - valueAt(fit, P, fromP, 0);
      addToGradient(this.gradients, P, departure / volumes[P], boundary.areas, f);
    }
  }
}
