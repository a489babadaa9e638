import { writeFileAtomically } from '../support/files.js';
import type { Chart, PrintSize } from './page.js';

/** Writes one chart as an SVG file. Only now is the plotting library loaded. */
export async function writeChart(path: string, chart: Chart, size?: PrintSize): Promise<void> {
  const { drawChart } = await import('./charts.js');
  writeFileAtomically(path, `${drawChart(chart, size)}\n`);
}
