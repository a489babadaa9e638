// A Plot3D file does not say which variant it is, so each is tried until one accounts for its size.
import { formatCount } from '../../support/format.js';
import type { ByteScanner } from '../byte-scanner.js';
import { possibleEncodings } from './encodings.js';
import type { Encoding } from './encodings.js';

interface Variant {
  readonly encoding: Encoding;
  /** Whether a number of blocks comes first. */
  readonly multiBlock: boolean;
  /** Coordinates a point. */
  readonly axes: number;
  /** Whether each block ends with an integer a point, `iblank`. */
  readonly hasBlanks: boolean;
}

export interface Layout extends Variant {
  /** Points along i, j and, with three axes, k. */
  readonly blockSizes: readonly number[][];
}

export const countPoints = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);

export function recordSize({ encoding, axes, hasBlanks }: Variant, pointCount: number): number {
  return pointCount * (axes * encoding.realSize + (hasBlanks ? encoding.integerSize : 0));
}

/** Leaves the scanner at the first block. */
export function recogniseLayout(scanner: ByteScanner): Layout {
  const encodings = possibleEncodings(scanner);
  for (const variant of variants(encodings)) {
    const blockSizes = readHeader(variant);
    if (blockSizes) return { ...variant, blockSizes };
  }
  scanner.seek(0);
  const size = `${formatCount(encodings[0].fileSize)} ${scanner.binary ? 'bytes' : 'numbers'}`;
  return scanner.fail(
    `the block sizes at the start do not account for the file's ${size} in any form of Plot3D ` +
      'grid. It may be cut short, or hold a solution. Export the grid again in "whole" form.',
  );
}

function* variants(encodings: readonly Encoding[]): Generator<Variant> {
  for (const encoding of encodings) {
    for (const multiBlock of [true, false]) {
      for (const axes of [3, 2]) {
        for (const hasBlanks of [false, true]) yield { encoding, multiBlock, axes, hasBlanks };
      }
    }
  }
}

/** The sizes of the blocks, if the file is of this variant. */
function readHeader(variant: Variant): number[][] | undefined {
  const { encoding, multiBlock, axes } = variant;
  const { integerSize, frameSize } = encoding;
  const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;
  let left = encoding.fileSize;
  const startRecord = (size: number): boolean => {
    left -= size + frameSize;
    return left > 0 && encoding.frame(size);
  };

  encoding.rewind();
  let blockCount = 1;
  if (multiBlock) {
    if (!startRecord(integerSize)) return undefined;
    blockCount = encoding.integer();
    if (!isCount(blockCount) || !encoding.frame(integerSize)) return undefined;
  }

  const headerSize = blockCount * axes * integerSize;
  if (!startRecord(headerSize)) return undefined;
  const blockSizes: number[][] = [];
  while (blockSizes.length < blockCount) {
    const sizes = Array.from({ length: axes }, () => encoding.integer());
    left -= recordSize(variant, countPoints(sizes)) + frameSize;
    if (!sizes.every(isCount) || left < 0) return undefined;
    blockSizes.push(sizes);
  }
  return left === 0 && encoding.frame(headerSize) ? blockSizes : undefined;
}
