// Has the system's Gmsh mesh a geometry, and keeps the mesh for later runs.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { describePoint } from '../mesh/vectors.js';
import { usableMemory } from '../parallel/machine.js';
import { chunksOf } from '../support/checksum.js';
import { SettingError } from '../support/errors.js';
import { readingFrom, writingTo } from '../support/files.js';
import { formatNumber, plural } from '../support/format.js';
import { kindOf, meshScript, surveyScript } from './gmsh-script.js';
import type { GeometrySettings } from './mesh-schema.js';

/** About so many tetrahedra fill a cube of the cells' size, and Gmsh needs so many bytes for each. */
const [CELLS_A_CUBE, BYTES_A_CELL] = [4.7, 1000];
const MOST_CELLS = 30e6;
/** By default, a part gets about so many. */
const USUAL_CELLS = 30_000;

const fault = (key: string, message: string): SettingError =>
  new SettingError(['mesh', key], message);

/** The geometry's file, and any that a .geo file names. */
export function filesOfGeometry(path: string, found = new Set<string>()): string[] {
  found.add(path);
  const text = /\.geo$/i.test(path) ? readingFrom(path, () => readFileSync(path, 'utf8')) : '';
  for (const [, name] of text.matchAll(/"([^"\n\0]{1,200})"/g)) {
    const other = resolve(dirname(path), name);
    if (!found.has(other) && existsSync(other) && statSync(other).isFile())
      filesOfGeometry(other, found);
  }
  return [...found];
}

/** Sets the `file` in the cache, and the unit of a STEP file, which Gmsh turns into millimetres. */
export function placeMesh(settings: GeometrySettings, directory: string): void {
  const path = resolve(directory, settings.geometry);
  if (!existsSync(path) || !statSync(path).isFile())
    throw fault(
      'geometry',
      `There is no file ${path}. Check the path, which is relative to the case file.`,
    );
  if (settings.prisms && kindOf(settings) !== 'stl')
    throw fault(
      'prisms',
      'Gmsh can add layers only to an STL file. Export one, or extrude them in a .geo file.',
    );
  if (settings.volumes && kindOf(settings) === 'stl')
    throw fault('volumes', 'An STL file is one solid. Remove this key.');
  const hash = createHash('sha256').update(meshScript(settings, settings.size, false));
  for (const file of filesOfGeometry(path)) for (const chunk of chunksOf(file)) hash.update(chunk);
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'haloflow');
  settings.file = join(cache, `${hash.digest('hex').slice(0, 32)}.msh`);
  if (kindOf(settings) === 'step') settings.scale ??= 0.001;
}

async function gmsh(words: readonly string[], cwd: string, signal?: AbortSignal): Promise<string> {
  const options = { cwd, signal, killSignal: 'SIGKILL', maxBuffer: 2 ** 28 } as const;
  const running = promisify(execFile)('gmsh', [...words, '-nopopup', '-v', '3'], options);
  running.child.stdin?.end();
  const { stdout = '', stderr = '', code, signal: killer } = await running.catch((error) => error);
  signal?.throwIfAborted();
  if (code === 'ENOENT')
    throw fault(
      'geometry',
      'This needs Gmsh, and there is no "gmsh" on the PATH. Install it with "sudo apt-get install gmsh", or from https://gmsh.info.',
    );
  const cause = /^Error\s*:\s*(.*)/m.exec(`${stderr}\n${stdout}`)?.[1];
  if (!cause && !code && !killer) return stdout;
  throw fault(
    'geometry',
    `Gmsh failed: ${cause ?? `it ended with ${killer ?? `status ${code}`}`}. Check that the part is closed and does not cut itself, or try another size.`,
  );
}

/** Refuses what the geometry lacks, or too many cells. Returns the size, unless a .geo file is left to set it. */
function planSize(
  settings: GeometrySettings,
  survey: string,
  hasGroups: boolean,
): number | undefined {
  const printed = (word: string): number[] =>
    [...survey.matchAll(new RegExp(`^haloflow ${word} (.*)`, 'gm'))].flatMap(([, numbers]) =>
      numbers.split(' ').map(Number),
    );
  const kind = kindOf(settings);
  const isSolid = kind === 'stl' || printed('volume').length > 0;
  if (!isSolid && !hasGroups)
    throw fault(
      'geometry',
      'The file holds no closed solid. Sew its surfaces together, or give a 2D .geo file physical groups.',
    );
  for (const [key, word] of [
    ['surfaces', 'surface'],
    ['volumes', 'volume'],
  ] as const) {
    if (hasGroups && settings[key])
      throw fault(
        key,
        'The .geo file has physical groups of its own. Use their names, and remove this key.',
      );
    const known = new Set(printed(word));
    for (const [name, items] of Object.entries(settings[key] ?? {})) {
      const lost = items.find((item) => !known.delete(item));
      if (lost)
        throw new SettingError(
          ['mesh', key, name],
          `There is no ${word} ${lost}, or it is named twice. "haloflow mesh" on the geometry lists them.`,
        );
    }
  }
  const [x, y, z, content] = printed('extent');
  const measure = isSolid ? content || x * y * z : x * y + y * z + z * x;
  const cellsIn = (amount: number, size: number): number =>
    isSolid ? (CELLS_A_CUBE * amount) / size ** 3 : (2.3 * amount) / size ** 2;
  const size =
    settings.size ??
    (kind === 'geo' ? undefined : Math.cbrt((CELLS_A_CUBE * measure) / USUAL_CELLS));
  const cells = (settings.refine ?? []).reduce(
    (sum, place) => {
      if ('near' in place)
        return (
          sum +
          (place.near.length * 5 * measure ** (2 / 3)) / printed('surface').length / place.size ** 2
        );
      const [low, high] = place.within;
      const sides = high.slice(0, isSolid ? 3 : 2).map((end, axis) => Math.abs(end - low[axis]));
      return (
        sum +
        cellsIn(
          Math.min(
            measure,
            sides.reduce((a, b) => a * b),
          ),
          place.size,
        )
      );
    },
    size ? cellsIn(measure, size) : 0,
  );
  const most = Math.min(MOST_CELLS, usableMemory() / BYTES_A_CELL);
  if (cells <= most) return size;
  throw fault(
    settings.size ? 'size' : 'refine',
    `This would give about ${formatNumber(cells, 2)} cells, and the limit here is ${formatNumber(most, 2)}. Give a larger size, in the units of the part's ${[x, y, z].map((side) => formatNumber(side, 4)).join(' × ')}.`,
  );
}

/** Those that are being made, so that the members of a sweep wait for one Gmsh. */
const making = new Map<string, Promise<void>>();

/** Makes the mesh unless the cache has it. */
export async function meshGeometry(
  settings: GeometrySettings,
  directory: string,
  signal?: AbortSignal,
): Promise<void> {
  const { file } = settings;
  if (existsSync(file)) return;
  if (!making.has(file))
    making.set(
      file,
      make(settings, directory, signal).finally(() => making.delete(file)),
    );
  await making.get(file);
}

async function make(
  settings: GeometrySettings,
  directory: string,
  signal?: AbortSignal,
): Promise<void> {
  const [kind, path, cache] = [
    kindOf(settings),
    resolve(directory, settings.geometry),
    dirname(settings.file),
  ];
  const work = writingTo(
    cache,
    () => (mkdirSync(cache, { recursive: true }), mkdtempSync(join(cache, 'work-'))),
  );
  try {
    // A .geo file has to stay beside the files that it names.
    const part = kind === 'geo' ? path : `part.${kind}`;
    if (kind !== 'geo') writingTo(work, () => copyFileSync(path, join(work, part)));
    if (kind === 'stl') refuseOpenSurface(readFileSync(path));
    const hasGroups =
      kind === 'geo' &&
      filesOfGeometry(path).some((file) =>
        /^[^/\n]*\bPhysical\b/m.test(readFileSync(file, 'latin1')),
      );
    writeFileSync(join(work, 'survey.geo'), surveyScript(kind));
    const size = planSize(
      settings,
      await gmsh([part, 'survey.geo', '-parse_and_exit'], work, signal),
      hasGroups,
    );
    writeFileSync(join(work, 'mesh.geo'), meshScript(settings, size, hasGroups));
    await gmsh(
      [part, 'mesh.geo', '-3', '-bin', '-format', 'msh41', '-o', 'part.msh'],
      work,
      signal,
    );
    if (!existsSync(join(work, 'part.msh')))
      throw fault('geometry', 'Gmsh wrote no mesh. Open the file in Gmsh to see why.');
    renameSync(join(work, 'part.msh'), settings.file);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** Gmsh can take very long to give up on a hole. In a closed surface, each edge has an even number of triangles. */
function refuseOpenSurface(stl: Buffer): void {
  const isBinary = stl.length >= 84 && stl.length === 84 + 50 * stl.readUInt32LE(80);
  const corners = isBinary
    ? Array.from({ length: 3 * stl.readUInt32LE(80) }, (_, k) =>
        [0, 4, 8].map((at) => stl.readFloatLE(96 + 50 * Math.floor(k / 3) + 12 * (k % 3) + at)),
      )
    : Array.from(stl.toString('latin1').matchAll(/vertex\s+(\S+)\s+(\S+)\s+(\S+)/gi), (match) =>
        match.slice(1).map(Number),
      );
  const size = corners.reduce((most, corner) => Math.max(most, ...corner.map(Math.abs)), 0);
  const keys = corners.map((corner) =>
    corner.map((part) => Math.round((1e7 * part) / size) + 0).join(),
  );
  const open = new Map<string, number>();
  keys.forEach((key, k) => {
    const other = keys[k % 3 === 2 ? k - 2 : k + 1];
    const edge = [key, other].sort().join(' ');
    if (key !== other && !open.delete(edge)) open.set(edge, k);
  });
  const [first] = open.values();
  if (corners.length === 0)
    throw fault('geometry', 'The file holds no triangles. Export it again.');
  if (first !== undefined)
    throw fault(
      'geometry',
      `The surface is not closed: ${plural(open.size, 'edge')} have nothing beyond, one of them at ${describePoint(Float64Array.from(corners[first]), 0)}. Fill its holes.`,
    );
}
