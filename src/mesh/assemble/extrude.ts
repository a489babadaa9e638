import { ElementList } from './elements.js';
import type { ElementMesh } from './elements.js';

/** The group of the faces that close a 1D or 2D mesh. */
export const EMPTY_GROUP = -1;

/** How far a flat mesh may stray, as a share of its size. Single precision stays within it. */
const FLATNESS = 1e-6;

/** Whether the cells keep to a plane z = constant in 2D, and to a line along x in 1D. */
export function isFlat(elements: ElementMesh): boolean {
  const { dimensions } = elements;
  return findFlatAxes(elements).filter((axis) => axis >= dimensions).length === 3 - dimensions;
}

/** Those along which the cells have no extent. */
export function findFlatAxes({ points, cells }: ElementMesh): number[] {
  const extents = [0, 1, 2].map((axis) => {
    let lowest = Infinity;
    let highest = -Infinity;
    for (let k = 0; k < cells.start[cells.count]; k++) {
      lowest = Math.min(lowest, points[3 * cells.corners[k] + axis]);
      highest = Math.max(highest, points[3 * cells.corners[k] + axis]);
    }
    return highest - lowest;
  });
  return [0, 1, 2].filter((axis) => extents[axis] <= FLATNESS * Math.max(...extents));
}

/** Sweeps a flat mesh from -0.5 to 0.5 along each axis that it lacks. */
export function extrude(flat: ElementMesh): ElementMesh {
  if (flat.dimensions === 3) return flat;
  const pointCount = flat.points.length / 3;
  const markers = sweep(flat.markers, pointCount);
  addCaps(markers, flat.cells, pointCount);
  return extrude({
    ...flat,
    dimensions: flat.dimensions === 1 ? 2 : 3,
    points: twoLayers(flat.points, flat.dimensions),
    cells: sweep(flat.cells, pointCount),
    markers,
  });
}

function twoLayers(points: Float64Array, axis: number): Float64Array {
  const layers = new Float64Array(2 * points.length);
  layers.set(points);
  layers.set(points, points.length);
  for (let at = axis; at < layers.length; at += 3) layers[at] = at < points.length ? -0.5 : 0.5;
  return layers;
}

function sweep(elements: ElementList, pointCount: number): ElementList {
  const swept = new ElementList();
  const labels = elements.groups.map((groups) => swept.labelFor(groups));
  const corners = new Int32Array(8);
  for (let element = 0; element < elements.count; element++) {
    const size = elements.cornerCount(element);
    for (let k = 0; k < size; k++) {
      corners[k] = elements.corners[elements.start[element] + k];
      // A line becomes a quadrangle, whose corners run round: out along it, and back above it.
      const above = size === 2 ? 3 - k : size + k;
      corners[above] = corners[k] + pointCount;
    }
    swept.add(corners, 2 * size, labels[elements.labels[element]]);
  }
  return swept;
}

/** Marks both ends of each swept cell as empty. */
function addCaps(markers: ElementList, cells: ElementList, pointCount: number): void {
  const label = markers.labelFor([EMPTY_GROUP]);
  const corners = new Int32Array(4);
  for (const shift of [0, pointCount]) {
    for (let cell = 0; cell < cells.count; cell++) {
      const size = cells.cornerCount(cell);
      for (let k = 0; k < size; k++) corners[k] = cells.corners[cells.start[cell] + k] + shift;
      markers.add(corners, size, label);
    }
  }
}
