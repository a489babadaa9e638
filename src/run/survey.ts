// What `haloflow mesh` finds out. It builds no subdomain, so it works on meshes that cannot be run.
import { VtkCells } from '../formats/vtk-cell.js';
import { writeVtuOnce } from '../formats/vtu.js';
import { countBodies } from '../mesh/bodies.js';
import { findCellFaces, type CellFaces } from '../mesh/cell-faces.js';
import { measureMesh } from '../mesh/measure.js';
import type { Mesh } from '../mesh/mesh.js';
import {
  faceMeasures,
  measureQuality,
  ofWholeBody,
  type FaceMeasure,
  type MeasuredCells,
  type MeshQuality,
} from '../mesh/quality.js';
import { describePoint } from '../mesh/vectors.js';
import { usableMemory } from '../parallel/machine.js';
import { soloCommunicator } from '../parallel/solo.js';
import { countFrom } from '../support/count-from.js';
import { InputError } from '../support/errors.js';
import { formatBytes, formatCount, formatNumber } from '../support/format.js';

/** The mesh, its geometry and its partition. */
const BYTES_A_CELL = 500;
/** The arena holds eight numbers for each cell while they are measured. */
const MOST_CELLS = 60e6;

/** By VTK's cell type. */
const SHAPE_NAMES = new Map([
  [10, 'tetrahedra'],
  [12, 'hexahedra'],
  [13, 'prisms'],
  [14, 'pyramids'],
]);

export function checkRoomForSurvey(cells: number): void {
  const most = Math.min(MOST_CELLS, Math.floor(usableMemory() / BYTES_A_CELL));
  if (cells <= most) return;
  throw new InputError(
    `This mesh has ${formatCount(cells)} cells, and with ${formatBytes(usableMemory())} of ` +
      `memory the limit is ${formatCount(most)}. Use fewer cells.`,
  );
}

export class Survey {
  private readonly cellFaces: CellFaces;
  private readonly cells: MeasuredCells;

  constructor(readonly mesh: Mesh) {
    const { cellCount, owner, neighbour } = mesh;
    const { faces, centres, volumes } = measureMesh(mesh);
    this.cellFaces = findCellFaces(mesh);
    this.cells = {
      comm: soloCommunicator(),
      cellCount,
      globalCell: countFrom(0, cellCount),
      inner: { count: neighbour.length, owner, neighbour },
      innerGeometry: faces,
      centres,
      volumes,
    };
  }

  quality(): MeshQuality {
    return ofWholeBody(measureQuality(this.cells), this.mesh);
  }

  /** Their volume and its centre. */
  describeCells(cells: Int32Array): string {
    const { volumes, centres } = this.cells;
    const total = (valueIn: (cell: number) => number): number =>
      cells.reduce((sum, cell) => sum + volumes[cell] * valueIn(cell), 0);
    const volume = total(() => 1);
    const centre = Float64Array.from(
      [0, 1, 2],
      (axis) => +(total((cell) => centres[3 * cell + axis]) / volume).toFixed(9),
    );
    return `${formatNumber(volume, 4)} m³ about ${describePoint(centre, 0)}`;
  }

  bodies(): number {
    return countBodies(this.mesh);
  }

  /** How many cells have each shape. */
  shapes(): Map<string, number> {
    const cells = new VtkCells(this.mesh, this.cellFaces);
    const counts = new Map<string, number>();
    for (let cell = 0; cell < this.mesh.cellCount; cell++) {
      const name = SHAPE_NAMES.get(cells.findShape(cell)?.type ?? 0) ?? 'polyhedra';
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
    return counts;
  }

  /** Writes the mesh with each cell's quality, zone and part. */
  writeVtu(path: string, part?: Int32Array): void {
    const fields = new Map([['volume', this.cells.volumes]]);
    for (const [name, measure] of Object.entries(faceMeasures(this.cells))) {
      fields.set(name, this.worstOfFaces(measure));
    }
    if (this.mesh.zones?.length) fields.set('zone', this.zoneNumbers());
    if (part) fields.set('part', Float64Array.from(part));

    const slabs = new Map([...fields].map(([name, values]) => [name, { start: 0, values }]));
    writeVtuOnce(path, { mesh: this.mesh, cellFaces: this.cellFaces }, slabs, 0);
  }

  private worstOfFaces(measure: FaceMeasure): Float64Array {
    const { cellCount, owner, neighbour } = this.mesh;
    const worst = new Float64Array(cellCount);
    for (let face = 0; face < neighbour.length; face++) {
      const value = measure(face);
      if (value > worst[owner[face]]) worst[owner[face]] = value;
      if (value > worst[neighbour[face]]) worst[neighbour[face]] = value;
    }
    return worst;
  }

  /** From 1, and 0 for a cell in no zone. Where zones overlap, the later one shows. */
  private zoneNumbers(): Float64Array {
    const numbers = new Float64Array(this.mesh.cellCount);
    this.mesh.zones?.forEach(({ cells }, index) => {
      for (const cell of cells) numbers[cell] = index + 1;
    });
    return numbers;
  }
}
