import { readFileSync } from 'node:fs';
import { escapeXml } from '../formats/xml.js';
import { writeFileAtomically } from '../support/files.js';
import type { Block, Chart, Page } from './page.js';
import { STYLE } from './style.js';

/** The browser itself then refuses to fetch anything. */
const POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

const element = (tag: string, text?: string): string =>
  text === undefined ? '' : `<${tag}>${escapeXml(text)}</${tag}>`;

const row = (tag: string, cells: readonly string[]): string =>
  `<tr>${cells.map((cell) => element(tag, cell)).join('')}</tr>`;

function contentOf(block: Block, drawChart: (chart: Chart) => string): string {
  switch (block.kind) {
    case 'table': {
      const rows = block.rows.map((cells) => row('td', cells));
      return `<table>${row('th', block.header)}${rows.join('\n')}</table>`;
    }
    case 'facts': {
      const rows = block.rows.map(([label, text]) => element('th', label) + element('td', text));
      return `<table>${rows.map((cells) => `<tr>${cells}</tr>`).join('\n')}</table>`;
    }
    case 'widget':
      return block.html;
    default:
      return drawChart(block);
  }
}

function sectionOf(block: Block, content: string): string {
  const isPicture = content.startsWith('<svg');
  const button = isPicture ? '<button class="save">Save as SVG</button>' : '';
  const header = `<header>${element('h2', block.title)}${button}</header>`;
  const isWide =
    block.kind === 'table' ? block.header.length > 3 : 'isWide' in block && block.isWide;
  return `<section class="${block.kind}${isWide ? ' wide' : ''}">${header}\n${content}${element('p', block.caption)}</section>`;
}

function scriptOf(name: string): string {
  const code = readFileSync(
    new URL(name === 'surface' ? '../../bundle/surface.js' : `browser/${name}.js`, import.meta.url),
    'utf8',
  );
  return `<script type="module">\n${code}</script>`;
}

/** Writes a page that needs no other file. Only now is the plotting library loaded. */
export async function writePage(path: string, { title, subtitle, blocks }: Page): Promise<void> {
  const { drawChart } = await import('./charts.js');
  const scripts = blocks.flatMap((block) => (block.kind === 'widget' && block.script) || []);
  const lines = [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `${element('title', title)}<link rel="icon" href="data:,"><style>${STYLE}</style></head><body>`,
    element('h1', title) + element('p', subtitle),
    '<main>',
    ...blocks.map((block) => sectionOf(block, contentOf(block, drawChart))),
    '</main>',
    ...[...new Set(['save', ...scripts])].map(scriptOf),
    '</body></html>',
  ];
  writeFileAtomically(path, `${lines.join('\n')}\n`);
}
