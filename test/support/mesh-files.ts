import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { cellVolumes, faceLoop, pointAt } from './mesh-checks.js';
import { temporaryFolder } from './system.js';
import { add, cross, sum } from './vectors.js';

export function fileWith(contents, name = 'mesh') {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, contents);
  return path;
}

/** Runs a reader, and keeps all that it says. */
export function readWith(reader, path) {
  const notices = [];
  const expected = [];
  const mesh = reader(path, {
    notice: (message) => notices.push(message),
    expectCells: (count) => expected.push(count),
  });
  return { mesh, notices, expected };
}

const rounded = (value) => Number(value.toPrecision(9));

function faceArea(mesh, face) {
  const corners = faceLoop(mesh, face).map((label) => pointAt(mesh, label));
  const products = corners.map((corner, k) => cross(corners.at(k - 1), corner));
  return Math.hypot(...products.reduce(add)) / 2;
}

/** The whole volume, the area of each patch and the volume of each zone, to nine digits. */
export function measures(mesh) {
  const volumes = cellVolumes(mesh);
  const patchArea = ({ start, count }) =>
    sum(Array.from({ length: count }, (_, k) => faceArea(mesh, start + k)));
  const zoneVolume = ({ cells }) => sum(Array.from(cells, (cell) => volumes[cell]));
  const byName = (parts, measure) =>
    Object.fromEntries(parts.map((part) => [part.name, rounded(measure(part))]));
  return {
    volume: rounded(sum(volumes)),
    patches: byName(mesh.patches, patchArea),
    zones: byName(mesh.zones, zoneVolume),
  };
}

/** However a file is cut or mangled, it gives a mesh, or an InputError with file and place. */
export function expectToSurviveDamage(reader, original) {
  const path = fileWith(original);
  const place = fc.nat(original.length - 1);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0129-. \n')));
  const changes = fc.array(fc.tuple(place, byte), { maxLength: 3 });

  const survives = (edits, cut) => {
    const bytes = Buffer.from(original);
    for (const [at, value] of edits) bytes[at] = value;
    writeFileSync(path, bytes.subarray(0, cut ?? bytes.length));
    let mesh;
    try {
      ({ mesh } = readWith(reader, path));
    } catch (error) {
      if (error.name !== 'InputError') throw error;
      const message = error.message.replace(path, 'FILE');
      expect(message).toMatch(/^FILE(:\d+: |, byte \d+: |: cell \d+, near |: the mesh has only)/);
      return;
    }
    expect(mesh.points.every(Number.isFinite)).toBe(true);
    expect(mesh.facePoints.every((point) => 3 * point < mesh.points.length)).toBe(true);
    expect(mesh.faceStart.at(-1)).toBe(mesh.facePoints.length);
  };
  fc.assert(fc.property(changes, fc.option(place, { freq: 2 }), survives), {
    seed: 1,
    numRuns: 150,
  });
}
