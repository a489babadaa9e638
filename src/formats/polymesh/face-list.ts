import type { Mesh } from '../../mesh/mesh.js';
import { formatCount } from '../../support/format.js';
import { sharedArray } from '../../support/shared-array.js';
import { REMEDY, type FoamScanner } from './foam-scanner.js';

type Faces = Pick<Mesh, 'faceStart' | 'facePoints'>;

export function readFaces(file: FoamScanner, faceCount: number, pointCount: number): Faces {
  const isCompact = file.expectClass('faceList', 'faceCompactList') === 'faceCompactList';
  const listed = file.listLength('faces') - (isCompact ? 1 : 0);
  if (listed !== faceCount) {
    const counts = `${formatCount(listed)} faces, but "owner" has ${formatCount(faceCount)}`;
    file.bytes.fail(`this file has ${counts}. Take all the files from one mesh.`);
  }
  const faceStart = sharedArray(Int32Array, faceCount + 1);
  const facePoints = (isCompact ? readCompactly : readOneByOne)(file, faceStart, pointCount);
  return { faceStart, facePoints };
}

/** Where each face starts, and then the points of them all. */
function readCompactly(file: FoamScanner, faceStart: Int32Array, pointCount: number): Int32Array {
  file.fillLabels(faceStart, Math.min(file.bytes.size, 2 ** 31), 'offset');
  for (let face = 0; face + 1 < faceStart.length; face++) {
    checkSize(file, face, faceStart[face + 1] - faceStart[face]);
  }
  const facePoints = file.labelList(pointCount, 'point');
  if (faceStart[0] !== 0 || faceStart.at(-1) !== facePoints.length) {
    file.bytes.fail(`the faces' offsets do not span the list of their points. ${REMEDY}`);
  }
  return facePoints;
}

function readOneByOne(file: FoamScanner, faceStart: Int32Array, pointCount: number): Int32Array {
  let labels = new Int32Array(4 * faceStart.length);
  let filled = 0;
  file.expect('(');
  for (let face = 0; face + 1 < faceStart.length; face++) {
    const size = file.listLength('points in a face');
    checkSize(file, face, size);
    if (file.isNext('{')) file.bytes.failExpecting('the different points of a face');
    if (filled + size > labels.length) {
      const longer = new Int32Array(2 * (filled + size));
      longer.set(labels);
      labels = longer;
    }
    file.fillLabels(labels.subarray(filled, filled + size), pointCount, 'point');
    filled += size;
    faceStart[face + 1] = filled;
  }
  file.expect(')');

  const facePoints = sharedArray(Int32Array, filled);
  facePoints.set(labels.subarray(0, filled));
  return facePoints;
}

function checkSize(file: FoamScanner, face: number, size: number): void {
  if (size < 3) file.bytes.fail(`face ${face} has ${size} points, and needs at least 3. ${REMEDY}`);
}
