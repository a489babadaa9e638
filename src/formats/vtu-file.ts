import { writeAt } from '../support/files.js';
import {
  VTU_FOOTER,
  cellLists,
  offsetOf,
  vtuHeader,
  type AppendedArray,
  type VtuLayout,
} from './vtu-layout.js';

const CHUNK = 2 ** 15;

function encode(numbers: Float64Array, type: AppendedArray['type']): NodeJS.ArrayBufferView {
  if (type !== 'Int64') return type === 'UInt8' ? new Uint8Array(numbers) : new Int32Array(numbers);
  const words = new Int32Array(2 * numbers.length);
  for (let k = 0; k < numbers.length; k++) {
    words[2 * k] = numbers[k];
    words[2 * k + 1] = Math.floor(numbers[k] / 2 ** 32);
  }
  return words;
}

/** An open VTU file, whose parts may be written in any order and by any rank. */
export class VtuFile {
  private readonly file: number;
  private readonly dataStart: number;

  constructor(file: number, dataStart: number) {
    this.file = file;
    this.dataStart = dataStart;
  }

  writeFloats(array: AppendedArray, firstTuple: number, values: Float64Array): void {
    writeAt(this.file, this.dataStart + offsetOf(array, firstTuple), values);
  }

  /** Writes `count` integers, a chunk at a time. `fill` sets those from the `first` on. */
  writeIntegers(
    array: AppendedArray,
    firstTuple: number,
    count: number,
    fill: (chunk: Float64Array, first: number) => void,
  ): void {
    const numbers = new Float64Array(Math.min(CHUNK, count));
    for (let first = 0; first < count; first += CHUNK) {
      const chunk = numbers.subarray(0, count - first);
      fill(chunk, first);
      writeAt(
        this.file,
        this.dataStart + offsetOf(array, firstTuple + first),
        encode(chunk, array.type),
      );
    }
  }

  /** Everything but the values: the XML at both ends, and the length of each array. */
  writeFrame(layout: VtuLayout, absent: readonly string[] = []): void {
    const { file, dataStart } = this;
    // An array that is absent leaves blanks after the declaration, so that the binary part stays in its place.
    const header = vtuHeader({
      ...layout,
      cellData: layout.cellData.filter(({ name }) => !absent.includes(name)),
    });
    const cut = header.indexOf('\n');
    writeAt(
      file,
      0,
      Buffer.concat([
        header.subarray(0, cut),
        Buffer.alloc(dataStart - header.length, ' '),
        header.subarray(cut),
      ]),
    );
    for (const array of [layout.time, layout.points, ...cellLists(layout), ...layout.cellData]) {
      writeAt(file, dataStart + array.offset, BigUint64Array.of(BigInt(array.byteLength)));
    }
    writeAt(file, dataStart + layout.byteLength, Buffer.from(VTU_FOOTER));
  }
}
