// Cases that grow in one way alone. Each function writes one into a folder, and returns its path.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const times = <Item>(count: number, make: (k: number) => Item): Item[] =>
  Array.from({ length: count }, (_, k) => make(k));

const section = (name: string, rows: readonly string[]): string =>
  `$${name}\n${rows.length}\n${rows.join('\n')}\n$End${name}\n`;

/** A row of squares in MSH 2.2, where square k has the zone `z<k>` and the lower side `p<k>` if asked. */
function writeStrip(folder: string, cells: number, many?: 'patches' | 'zones'): void {
  const [patches, zones] = ['patches', 'zones'].map((kind) => (kind === many ? cells : 1));
  const names = [
    ...times(patches, (k) => `1 ${k + 1} "p${k}"`),
    ...times(zones, (k) => `2 ${k + 1} "z${k}"`),
  ];
  const nodes = times(2 * cells + 2, (k) => `${k + 1} ${k >> 1} ${k & 1} 0`);
  const elements = [
    ...times(cells, (k) => `1 2 ${1 + (k % patches)} 1 ${2 * k + 1} ${2 * k + 3}`),
    ...times(
      cells,
      (k) => `3 2 ${1 + (k % zones)} 1 ${[1, 3, 4, 2].map((at) => 2 * k + at).join(' ')}`,
    ),
  ].map((row, k) => `${k + 1} ${row}`);
  const parts = [
    section('PhysicalNames', names),
    section('Nodes', nodes),
    section('Elements', elements),
  ];
  writeFileSync(
    join(folder, 'strip.msh'),
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${parts.join('')}`,
  );
}

function writeCase(folder: string, changes: object): string {
  const settings = {
    physics: 'conduction',
    mesh: { file: 'strip.msh' },
    material: { density: 1, specificHeat: 1, conductivity: 1 },
    initial: { temperature: 300 },
    boundaries: { '*': { temperature: 310 } },
    time: { end: 1, step: 1, scheme: 'implicitEuler' },
    ...changes,
  };
  const path = join(folder, 'case.yaml');
  writeFileSync(path, JSON.stringify(settings));
  return path;
}

const byName = (count: number, letter: string, make: (k: number) => object): object =>
  Object.fromEntries(times(count, (k) => [`${letter}${k}`, make(k)]));

/** A case names one patch or zone in five, which keeps it within the limit on its length. */
export const INPUTS = {
  patches(folder: string, count: number): string {
    writeStrip(folder, count, 'patches');
    const own = byName(count / 5, 'p', (k) => ({ temperature: 300 + (k % 7) }));
    return writeCase(folder, {
      boundaries: { ...own, '*': 'insulated' },
      output: { heatFlow: true },
    });
  },
  zones(folder: string, count: number): string {
    writeStrip(folder, count, 'zones');
    return writeCase(folder, { zones: byName(count / 5, 'z', (k) => ({ heatSource: k % 7 })) });
  },
  columns(folder: string, count: number): string {
    writeStrip(folder, count, 'patches');
    const rows = times(3600, (t) => [t, ...times(count, (k) => 300 + ((t + k) % 7))]);
    const table = [['t', ...times(count, (k) => `c${k}`)], ...rows];
    writeFileSync(join(folder, 'log.csv'), table.map((row) => `${row.join()}\n`).join(''));
    const own = byName(count, 'p', (k) => ({ temperature: { table: 'log.csv', column: `c${k}` } }));
    return writeCase(folder, { boundaries: { ...own, '*': 'insulated' } });
  },
  states(folder: string, count: number): string {
    writeStrip(folder, 10);
    return writeCase(folder, {
      time: { end: count, step: 1, scheme: 'implicitEuler' },
      output: { every: 1 },
    });
  },
};
