import { maxOver } from '../fields/formulas.js';
import type { ScalarField } from '../fields/scalar-field.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { dependenceOf, isConstant, type Dependence } from '../property.js';
import { Watch } from '../watch.js';
import { BoundaryHalfCells } from './boundary-half-cells.js';
import { CellDiffusivity, takesArithmeticMean, type Medium } from './diffusivity.js';
import { InnerDiffusion, type CorrectionName } from './inner-faces.js';

/** A mesh whose faces all tilt by less than this, in radians, is orthogonal but for rounding. */
export const ORTHOGONAL = 1e-10;

/** What a medium makes of each face. The components of a vector share one of these. Collective. */
export class Conductances {
  readonly inner: InnerDiffusion;
  readonly halfCells: BoundaryHalfCells;
  /** They rise with each change of the diffusivity, and of the wall layers. */
  readonly versions = { medium: 0, walls: 0 };
  private readonly watch: Watch;
  private readonly isConstant: boolean;
  private isOrthogonal?: boolean;

  /** `dependence` is what they follow. `maySingle` allows a correction in single precision. */
  constructor(
    private readonly medium: Medium,
    private readonly field: ScalarField,
    private readonly correction: CorrectionName,
    dependence: Dependence,
    private readonly maySingle: boolean,
  ) {
    this.inner = new InnerDiffusion(field.mesh, medium, correction);
    this.halfCells = new BoundaryHalfCells(field.mesh, medium.eddies?.walls);
    this.watch = new Watch(field, dependence);
    this.isConstant = isConstant(dependenceOf(medium.diffusivity));
  }

  update(time: number): void {
    const { versions } = this;
    const walls = this.medium.eddies?.walls;
    walls?.update?.();
    if (this.watch.isStale(time)) {
      this.assemble(time);
      versions.medium++;
    } else if (walls && walls.version !== versions.walls) this.halfCells.rescale();
    versions.walls = walls?.version ?? 0;
  }

  private assemble(time: number): void {
    const { medium, field, inner, halfCells, correction } = this;
    const diffusivity = new CellDiffusivity(medium, field, time);
    if (medium.contactDependence?.variesWithField) field.refreshHalo();
    if (this.versions.medium === 0) this.findJumps(diffusivity, time);
    const isSingle = this.maySingle && correction !== 'none' && fitsSingle(field.mesh, diffusivity);
    const tilt = Math.max(
      inner.assemble(diffusivity, isSingle),
      halfCells.assemble(diffusivity, this.isConstant),
    );
    // Only a tensor can turn a face's offset.
    if (!diffusivity.scalars || this.isOrthogonal === undefined)
      this.isOrthogonal = field.mesh.comm.max(tilt) < ORTHOGONAL ** 2;
    if (this.isOrthogonal && isSingle) inner.assemble(diffusivity);
    diffusivity.release();
    if (this.isOrthogonal || correction === 'none') inner.dropCorrection();
  }

  /** A steep field is no interface between materials, so they are compared at one value of it. */
  private findJumps(present: CellDiffusivity, time: number): void {
    const { medium, field, inner } = this;
    if (!takesArithmeticMean(medium)) return inner.findJumps(present);
    const [low, high] = field.extremes();
    const uniform = new CellDiffusivity(medium, field, time, 0.5 * (low + high));
    inner.findJumps(uniform);
    uniform.release();
  }
}

/** Whether cells and diffusivities are so far inside the range of single precision that their weights are too. Collective. */
function fitsSingle(
  { comm, volumes, cellCount }: Subdomain,
  diffusivity: CellDiffusivity,
): boolean {
  const most = Math.max(
    maxOver(cellCount)`max(${volumes}, 1 / ${volumes})` ** (1 / 3),
    diffusivity.extremity(),
  );
  return comm.max(most) < 1e10;
}
