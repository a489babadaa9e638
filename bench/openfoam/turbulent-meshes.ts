// The meshes of the turbulent benchmarks, as descriptions for blockMesh.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { refuseIfMissing } from '../support/system.js';
import type { FoamCase } from './case.js';
import type { Value } from './dictionary.js';

/** Where Debian puts the tutorials. A sourced installation names its own place. */
const TUTORIALS = process.env.FOAM_TUTORIALS ?? '/usr/share/doc/openfoam-examples/examples';

/** That of OpenFOAM's tutorial, with `factor` times the cells along each axis of its plane. */
export function describePitzDaily(directory: string, factor: number): void {
  const path = join(TUTORIALS, 'incompressible/simpleFoam/pitzDaily/system/blockMeshDict');
  const isPacked = existsSync(`${path}.gz`);
  refuseIfMissing(isPacked || existsSync(path) ? [] : [path], 'openfoam-examples');
  const text = String(isPacked ? gunzipSync(readFileSync(`${path}.gz`)) : readFileSync(path));
  writeFileSync(
    join(directory, 'system/blockMeshDict'),
    text.replace(
      /(hex \([\d ]+\)\s+)\((\d+) (\d+) 1\)/g,
      (_, block, x, y) => `${block}(${factor * x} ${factor * y} 1)`,
    ),
  );
}

/** A square duct that turns by 90°, as that of Taylor, Whitelaw and Yianneskis (1982). Lengths are in widths. */
export const BEND = { width: 0.04, radius: 2.3, before: 5, after: 10 };

/** It has `cells` across each side, and five times as many along. */
export function describeBend(foam: FoamCase, cells: number): void {
  const { width, radius, before, after } = BEND;
  const radii = [radius - 0.5, radius + 0.5];
  const across = (place: (r: number) => number[]): number[][] =>
    [
      [radii[0], 0],
      [radii[1], 0],
      [radii[1], 1],
      [radii[0], 1],
    ].map(([r, z]) => [...place(r), z]);
  const stations = [
    across((r) => [-before, -r]),
    across((r) => [0, -r]),
    across((r) => [r, 0]),
    across((r) => [r, after]),
  ];
  const cornersAt = (station: number): number[] => [0, 1, 2, 3].map((k) => 4 * station + k);
  const toWalls = [
    [1, 1, 2],
    [1, 1, 0.5],
  ];
  const block = (station: number, along: number, grading: number): Value[] => [
    'hex',
    [...cornersAt(station + 1), ...cornersAt(station)],
    [cells, cells, Math.round(along * cells)],
    'simpleGrading',
    [toWalls, toWalls, grading],
  ];
  foam.write('system/blockMeshDict', {
    scale: width,
    vertices: stations.flat(),
    blocks: [block(0, 1, 4), block(1, 2, 1), block(2, 2, 0.2)].flat(),
    edges: across((r) => [r * Math.SQRT1_2, -r * Math.SQRT1_2]).flatMap((point, k) => [
      'arc',
      4 + k,
      8 + k,
      point,
    ]),
    patches: ['patch', 'inlet', [cornersAt(0)], 'patch', 'outlet', [cornersAt(3)]],
    defaultPatch: { name: 'walls', type: 'wall' },
  });
}
