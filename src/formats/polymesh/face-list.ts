import type { Polygons } from '../../mesh/faces.js';
import type { MeshCounts } from '../../mesh/mesh.js';
import { formatCount } from '../../support/format.js';
import { sharedArray, sharedJoin } from '../../support/shared-array.js';
import { REMEDY, type FoamScanner } from './foam-scanner.js';

/** The faces that a slice keeps, in ascending order. Left out, it keeps all. */
export type Selection = Int32Array | undefined;

/** Takes the faces one after another, and gives each one's place among those kept, or −1. */
export function placesAmong(kept: Selection): (face: number) => number {
  let next = 0;
  return (face) => (!kept ? face : kept[next] === face ? next++ : -1);
}

export function readFaces(
  file: FoamScanner,
  whole: Pick<MeshCounts, 'faces' | 'points'>,
  kept: Selection,
): Omit<Polygons, 'points'> {
  const isCompact = file.expectClass('faceList', 'faceCompactList') === 'faceCompactList';
  const listed = file.listLength('faces') - (isCompact ? 1 : 0);
  if (listed !== whole.faces) {
    const counts = `${formatCount(listed)} faces, but "owner" has ${formatCount(whole.faces)}`;
    file.bytes.fail(`this file has ${counts}. Take all the files from one mesh.`);
  }
  const faceStart = sharedArray(Int32Array, (kept?.length ?? listed) + 1);
  const read = isCompact ? readCompactly : readOneByOne;
  return { faceStart, facePoints: read(file, faceStart, placesAmong(kept), whole) };
}

/** Where each face starts, and then the points of them all. */
function readCompactly(
  file: FoamScanner,
  faceStart: Int32Array,
  placeOf: (face: number) => number,
  whole: Pick<MeshCounts, 'faces' | 'points'>,
): Int32Array {
  const inFile = new Int32Array(faceStart.length - 1);
  let [first, last] = [0, 0];
  file.forEachLabel(whole.faces + 1, Math.min(file.bytes.size, 2 ** 31), 'offset', (offset, at) => {
    if (at === 0) first = offset;
    else checkSize(file, at - 1, offset - last);
    const place = at === 0 ? -1 : placeOf(at - 1);
    if (place >= 0) {
      inFile[place] = last;
      faceStart[place + 1] = faceStart[place] + offset - last;
    }
    last = offset;
  });
  const length = file.listLength('labels');
  if (first !== 0 || last !== length)
    file.bytes.fail(`the faces' offsets do not span the list of their points. ${REMEDY}`);
  const facePoints = sharedArray(Int32Array, faceStart[inFile.length]);
  let [face, filled] = [0, 0];
  file.forEachLabel(length, whole.points, 'point', (point, at) => {
    if (face === inFile.length || at < inFile[face]) return;
    facePoints[filled++] = point;
    if (filled === faceStart[face + 1]) face++;
  });
  return facePoints;
}

function readOneByOne(
  file: FoamScanner,
  faceStart: Int32Array,
  placeOf: (face: number) => number,
  whole: Pick<MeshCounts, 'faces' | 'points'>,
): Int32Array {
  let labels = new Int32Array(4 * faceStart.length);
  let filled = 0;
  const take = (point: number, at: number): void => void (labels[filled + at] = point);
  file.expect('(');
  for (let face = 0; face < whole.faces; face++) {
    const size = file.listLength('points in a face');
    checkSize(file, face, size);
    if (file.isNext('{')) file.bytes.failExpecting('the different points of a face');
    if (filled + size > labels.length) {
      const longer = new Int32Array(2 * (filled + size));
      longer.set(labels);
      labels = longer;
    }
    file.forEachLabel(size, whole.points, 'point', take);
    const place = placeOf(face);
    if (place >= 0) faceStart[place + 1] = filled += size;
  }
  file.expect(')');
  return sharedJoin([labels.subarray(0, filled)]);
}

function checkSize(file: FoamScanner, face: number, size: number): void {
  if (size < 3) file.bytes.fail(`face ${face} has ${size} points, and needs at least 3. ${REMEDY}`);
}
