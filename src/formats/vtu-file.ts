import { writeAt } from '../support/files.js';
import { ChunkWriter } from './chunk-writer.js';
import { VTU_FOOTER, cellLists, offsetOf, vtuHeader } from './vtu-layout.js';
import type { AppendedArray, VtuLayout } from './vtu-layout.js';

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

  integerWriter(array: AppendedArray, firstTuple: number): ChunkWriter {
    return new ChunkWriter(this.file, this.dataStart + offsetOf(array, firstTuple));
  }

  /** Everything but the values: the XML at both ends, and the length of each array. */
  writeFrame(layout: VtuLayout): void {
    const { file, dataStart } = this;
    writeAt(file, 0, vtuHeader(layout, dataStart));
    for (const array of [layout.time, layout.points, ...cellLists(layout), ...layout.cellData]) {
      writeAt(file, dataStart + array.offset, BigUint64Array.of(BigInt(array.byteLength)));
    }
    writeAt(file, dataStart + layout.byteLength, Buffer.from(VTU_FOOTER));
  }
}
