import type { Box } from '../expression/interval.js';
import type { Element, Shapes, Simplex } from '../mesh/shapes.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { inner, minus, norm, times, vectorAt, type Vector } from '../mesh/vector-algebra.js';

/** Boxes shrink by this share, so that a jump along an element's side does not count as inside it. */
const INSET = 1e-6;
/** The elements that share a box, which spares a look at each where nothing happens. */
const GROUP = 32;

/** `box` has the least x, y and z, and then the greatest. */
export function rangesOf(box: Float64Array): Pick<Box, 'x' | 'y' | 'z'> {
  const along = (axis: number): Box['x'] => {
    const inset = INSET * (box[3 + axis] - box[axis]);
    return { low: box[axis] + inset, high: box[3 + axis] - inset };
  };
  return { x: along(0), y: along(1), z: along(2) };
}

export interface Group {
  readonly start: number;
  readonly end: number;
  readonly box: Float64Array;
}

/** A subdomain's cells, or the faces of one patch. They have no extent along a direction that it does not use. */
export class Elements {
  readonly kind: Element;
  readonly start: number;
  readonly end: number;
  readonly centres: Float64Array;
  private readonly box = new Float64Array(6);
  private known: { groups?: Group[]; region?: { box: Float64Array; spacing: number } } = {};

  constructor(
    private readonly mesh: Subdomain,
    private readonly shapes: Shapes,
    patch?: number,
  ) {
    this.kind = patch === undefined ? 'cell' : 'face';
    ({ start: this.start, end: this.end } =
      patch === undefined ? { start: 0, end: mesh.cellCount } : mesh.boundary.patches[patch]);
    this.centres = (patch === undefined ? mesh : mesh.boundary).centres;
  }

  /** The volume or the area. */
  size(i: number): number {
    return this.kind === 'cell'
      ? this.mesh.volumes[i]
      : norm(vectorAt(this.mesh.boundary.areas, i));
  }

  /** The cell that it is, or that it bounds. */
  cellOf(i: number): number {
    return this.kind === 'cell' ? i : this.mesh.boundary.owner[i];
  }

  /** It lasts until the next call. */
  boxOf(i: number): Float64Array {
    this.shapes.findBox(this.box, this.kind, i);
    return this.flattened(this.box, i);
  }

  /** A box that holds them all, and about the length of the longest [m]. This needs no element's shape. */
  region(): { box: Float64Array; spacing: number } {
    if (this.known.region) return this.known.region;
    const {
      inner: { owner, neighbour },
      centres,
    } = this.mesh;
    let spacing = owner.length > 0 ? 0 : Infinity;
    for (let f = 0; f < owner.length; f++) {
      for (let axis = 0; axis < 3; axis++)
        spacing = Math.max(
          spacing,
          2 * Math.abs(centres[3 * neighbour[f] + axis] - centres[3 * owner[f] + axis]),
        );
    }
    const box = emptyBox();
    for (let k = 3 * this.start; k < 3 * this.end; k++) {
      box[k % 3] = Math.min(box[k % 3], this.centres[k] - spacing / 2);
      box[3 + (k % 3)] = Math.max(box[3 + (k % 3)], this.centres[k] + spacing / 2);
    }
    return (this.known.region = { box: this.flattened(box, this.start), spacing });
  }

  groups(): Group[] {
    return (this.known.groups ??= Array.from(
      { length: Math.ceil((this.end - this.start) / GROUP) },
      (_, k) => {
        const [start, box] = [this.start + k * GROUP, emptyBox()];
        const end = Math.min(this.end, start + GROUP);
        for (let i = start; i < end; i++)
          this.boxOf(i).forEach(
            (side, at) => (box[at] = (at < 3 ? Math.min : Math.max)(box[at], side)),
          );
        return { start, end, box };
      },
    ));
  }

  simplices(i: number): Simplex[] {
    const centre = vectorAt(this.centres, i);
    const directions = this.mesh.unusedDirections.map((direction) => [...direction]);
    const inPlane = (corner: Vector): Vector =>
      directions.reduce<Vector>(
        (point, way) => minus(point, times(inner(minus(point, centre), way), way)),
        corner,
      );
    return this.shapes
      .simplices(this.kind, i)
      .map(({ corners, share }) => ({ corners: corners.map(inPlane), share }));
  }

  private flattened(box: Float64Array, i: number): Float64Array {
    for (const direction of this.mesh.unusedDirections) {
      const axis = direction.findIndex((part) => Math.abs(part) > 1 - INSET);
      if (axis >= 0) box[axis] = box[3 + axis] = this.centres[3 * i + axis];
    }
    return box;
  }
}

const emptyBox = (): Float64Array => new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3);
