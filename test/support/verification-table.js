// Runs around `npm run verify`, and rewrites the rows of the cases that ran in docs/verification.md.
// CI leaves the page as it is.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { format } from 'prettier';

const PAGE = new URL('../../docs/verification.md', import.meta.url);

function show(value, digits) {
  const rounded = Number(value?.toPrecision(digits) ?? NaN);
  const isPlain = rounded === 0 || !(Math.abs(rounded) < 1e-3);
  return isPlain ? String(rounded) : rounded.toExponential();
}

function cellsOf(row) {
  const { quantity, reference, source, value, error, limit, relative, bound, isMet } = row;
  const size = (amount) =>
    relative && limit >= 1e-4 ? `${show(100 * amount, 2)}%` : show(amount, 2);
  const figures = bound
    ? ['', show(value, 3), '', `${bound} ${show(limit, 3)}`]
    : [show(reference, 7), show(value, reference === 0 ? 2 : 7), size(error), size(limit)];
  if (!isMet) figures[3] += ', **missed**';
  return [row.case, quantity, source, ...figures].map((text = '') => text.replaceAll('|', '\\|'));
}

export default function setUp(project) {
  const folder = mkdtempSync(join(tmpdir(), 'haloflow-'));
  const path = join(folder, 'rows.jsonl');
  writeFileSync(path, '');
  project.provide('verificationRows', path);

  return async () => {
    const fresh = readFileSync(path, 'utf8')
      .split('\n')
      .filter(Boolean)
      .map(JSON.parse)
      .map(cellsOf);
    rmSync(folder, { recursive: true });
    if (fresh.length === 0 || process.env.CI) return;
    const lines = readFileSync(PAGE, 'utf8').trimEnd().split('\n');
    const first = lines.findLastIndex((line) => line.startsWith('| Case ')) + 2;
    const kept = lines
      .slice(first)
      .map((line) =>
        line
          .split(/(?<!\\)\|/)
          .slice(1, -1)
          .map((cell) => cell.trim()),
      )
      .filter(([name]) => fresh.every(([ran]) => ran !== name));
    const rows = [...kept, ...fresh].sort(([a], [b]) =>
      a.localeCompare(b, 'en', { numeric: true }),
    );
    const page = [...lines.slice(0, first), ...rows.map((cells) => `| ${cells.join(' | ')} |`)];
    writeFileSync(PAGE, await format(page.join('\n'), { parser: 'markdown' }));
  };
}
