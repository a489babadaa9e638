import {
  fixedValue,
  fluxCondition,
  type BoundaryCondition,
} from '../../../fv/boundary-conditions.js';
import type { FaceFlux } from '../../../fv/fields/face-flux.js';
import type { VectorField } from '../../../fv/fields/vector-field.js';
import type { Projection, StressBoundary } from '../../../fv/flow/viscous-stress.js';
import { property } from '../../../fv/property.js';
import type { MeshPart } from '../../../mesh/part.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { findCurvatures, type Curvature } from '../../../mesh/wall-curvature.js';
import { countFrom } from '../../../support/count-from.js';
import { directedProjection, enteringVelocity } from './inlets.js';
import { isDrawn, isOpen, slips, vectorProperty, type FlowPatch } from './patches.js';
import { alongWall, slipProjection } from './walls.js';

/** The conditions on one phase's velocity, patch by patch. Collective. */
export class VelocityBoundaries {
  readonly stresses: readonly StressBoundary[];
  /** Those of the walls along which the fluid moves. */
  readonly curvatures: ReadonlyMap<number, Curvature>;
  private readonly mesh: Subdomain;

  /** What enters takes its speed from `inflow`. `wallFriction` is for Johnson-Jackson walls [Pa s/m]. */
  constructor(
    part: MeshPart,
    private readonly patches: readonly FlowPatch[],
    private readonly inflow: FaceFlux,
    private readonly wallFriction?: Float64Array,
    /** The speed of a mass inflow then changes with the pressure. */
    private readonly isCompressible = false,
  ) {
    const mesh = (this.mesh = part.mesh);
    const slides = ({ kind, movingWall, velocity }: FlowPatch): boolean =>
      kind === 'slip' || !!(movingWall ?? velocity);
    const faces = mesh.boundary.patches.flatMap(({ start, end }, k) =>
      slides(patches[k]) ? [...countFrom(start, end - start)] : [],
    );
    this.curvatures = patches.some(slides) ? findCurvatures(part, faces) : new Map();
    this.stresses = patches.map((patch): StressBoundary => {
      if (slips(patch)) return { kind: 'slips', projection: slipProjection(mesh, this.curvatures) };
      if (patch.direction) return { kind: 'crosses', projection: directedProjection(mesh, patch) };
      if (patch.velocity) return { kind: 'given' };
      const isCrossed = isOpen(patch) || isDrawn(patch) || patch.massInflow !== undefined;
      return { kind: isCrossed ? 'crosses' : 'sticks' };
    });
  }

  /** Those of one component. */
  conditions(axis: number, velocity: VectorField): BoundaryCondition[] {
    const { mesh, inflow } = this;
    return this.patches.map((patch, k) => {
      const { projection } = this.stresses[k];
      const entering = enteringVelocity(patch, axis, velocity, inflow);
      const friction = patch.specularity === undefined ? undefined : this.wallFriction;
      if (projection) return { ...projected(projection, axis, velocity, friction), entering };
      if (isOpen(patch) || isDrawn(patch)) return { ...fluxCondition([]), entering };
      if (patch.massInflow !== undefined)
        return fixedValue({
          variesInTime: true,
          variesWithField: this.isCompressible,
          at: entering,
        });
      if (patch.movingWall)
        return fixedValue(
          alongWall(
            mesh,
            vectorProperty(mesh, patch.movingWall, [...patch.key, 'movingWall']),
            axis,
          ),
        );
      if (patch.velocity)
        return fixedValue(vectorProperty(mesh, patch.velocity, [...patch.key, 'velocity'])[axis]);
      return fixedValue(property(0, patch.key));
    });
  }
}

/** The stress that takes the face's velocity from its cell's to the projection of that, less any friction. */
function projected(
  projection: Projection,
  axis: number,
  velocity: VectorField,
  friction?: Float64Array,
): BoundaryCondition {
  const row = new Float64Array(3);
  const { owner } = velocity.mesh.boundary;
  return {
    variesInTime: false,
    variesWithField: true,
    keepsMatrix: true,
    relate({ a, b, c }, _sites, f, _inside, resistance) {
      projection(row, f, axis);
      if (friction) a[f] = friction[f];
      b[f] = 1;
      c[f] = -velocity.along(owner[f], row, 0) / resistance;
    },
  };
}
