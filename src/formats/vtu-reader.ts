// Reads back the VTU files that Haloflow writes, an array at a time, so their size is no limit.
import { InputError } from '../support/errors.js';
import { ByteWindow } from './byte-window.js';
import { readingPlainFile } from './plain-file.js';
import type { CellArray } from './vtu-layout.js';
import { elementsOf, type XmlElement } from './xml-reader.js';

/** Cells as VTK lists them. `offsets` and `faceOffsets` mark where each cell's entries end. */
export interface VtuGrid {
  readonly points: Float64Array;
  readonly connectivity: Int32Array;
  readonly offsets: Int32Array;
  readonly types: Uint8Array;
  readonly polyhedra?: { readonly faces: Int32Array; readonly faceOffsets: BigInt64Array };
}

interface Entry extends CellArray {
  readonly type: string;
  readonly offset: number;
}

const TYPES = { UInt8: Uint8Array, Int32: Int32Array, Int64: BigInt64Array, Float64: Float64Array };
type Values<Type extends keyof typeof TYPES> = InstanceType<(typeof TYPES)[Type]>;

const LONGEST_HEADER = 2 ** 20;
const REMEDY = 'It is damaged, or was not written by Haloflow. Run the case again.';

export class VtuReader {
  readonly cellArrays: readonly Entry[];
  private readonly geometry: readonly Entry[];
  private readonly dataStart: number;

  constructor(readonly path: string) {
    const header = this.reading(readHeader);
    this.dataStart = header.length;
    const xml = elementsOf(header.toString());
    this.geometry = [...entriesIn(xml, 'Points'), ...entriesIn(xml, 'Cells')];
    this.cellArrays = entriesIn(xml, 'CellData');
  }

  grid(): VtuGrid {
    const { geometry } = this;
    const grid: VtuGrid = {
      points: this.read(geometry, 'points', 'Float64'),
      connectivity: this.read(geometry, 'connectivity', 'Int32'),
      offsets: this.read(geometry, 'offsets', 'Int32'),
      types: this.read(geometry, 'types', 'UInt8'),
      polyhedra: geometry.some(({ name }) => name === 'faces')
        ? {
            faces: this.read(geometry, 'faces', 'Int32'),
            faceOffsets: this.read(geometry, 'faceoffsets', 'Int64'),
          }
        : undefined,
    };
    if (!isSound(grid)) throw new InputError(`${this.path}: its cells are not valid. ${REMEDY}`);
    return grid;
  }

  /** A cell's components come together. */
  cellValues({ name, components }: CellArray, cellCount: number): Float64Array {
    const values = this.read(this.cellArrays, name, 'Float64');
    if (values.length === components * cellCount) return values;
    throw new InputError(`${this.path}: "${name}" does not fit the mesh. ${REMEDY}`);
  }

  private read<Type extends keyof typeof TYPES>(
    entries: readonly Entry[],
    name: string,
    type: Type,
  ): Values<Type> {
    const entry = entries.find((other) => other.name === name && other.type === type);
    if (!entry) throw new InputError(`${this.path}: it has no ${type} array "${name}". ${REMEDY}`);
    return this.reading((window) => {
      window.seek(this.dataStart + entry.offset);
      const bytes = TYPES[type].BYTES_PER_ELEMENT;
      const length = window.checkCount(Math.floor(window.int64() / bytes), bytes, 'values');
      const values = new TYPES[type](length);
      window.readArray(values);
      return values as Values<Type>;
    });
  }

  private reading<T>(read: (window: ByteWindow) => T): T {
    return readingPlainFile(this.path, (file) => {
      const window = new ByteWindow(this.path, file);
      window.binary = true;
      return read(window);
    });
  }
}

/** All that comes before the binary part. */
function readHeader(window: ByteWindow): Buffer {
  const start = Buffer.alloc(Math.min(window.size, LONGEST_HEADER));
  window.readArray(start);
  const marker = start.indexOf('<AppendedData encoding="raw">');
  const end = marker < 0 ? -1 : start.indexOf('_', marker);
  if (end >= 0) return start.subarray(0, end + 1);
  throw new InputError(`${window.path}: it has no raw binary part. ${REMEDY}`);
}

function entriesIn(xml: readonly XmlElement[], section: string): Entry[] {
  return xml
    .filter(({ parent, attributes }) => parent === section && Number(attributes.offset) >= 0)
    .map(({ attributes: { type = '', Name = '', NumberOfComponents = 1, offset } }) => ({
      type,
      name: Name,
      components: Number(NumberOfComponents),
      offset: Number(offset),
    }));
}

function isSound({ points, connectivity, offsets, types }: VtuGrid): boolean {
  const pointCount = points.length / 3;
  for (let k = 0; k < points.length; k++) if (!Number.isFinite(points[k])) return false;
  for (let k = 0; k < connectivity.length; k++) {
    if (connectivity[k] >>> 0 >= pointCount) return false;
  }
  for (let cell = 0; cell < offsets.length; cell++) {
    if (offsets[cell] <= (cell > 0 ? offsets[cell - 1] : 0)) return false;
  }
  return offsets.length === types.length && offsets.at(-1) === connectivity.length;
}
