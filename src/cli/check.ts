import type { Command } from 'commander';
import type { Characteristics } from '../physics/model.js';
import { check } from '../run/check.js';
import type { CheckOptions } from '../run/types.js';
import { formatBytes, formatCount, plural, formatNumber } from '../support/format.js';
import { caseCommand } from './case-command.js';
import { interruptionSignal } from './interruption.js';
import { qualityRows } from './mesh-rows.js';
import { printRows, type Row } from './table.js';

function characteristicRows({ formulation, place, speeds, isHyperbolic }: Characteristics): Row[] {
  const shown = speeds.map(({ real, imaginary }) => {
    const rest = imaginary
      ? ` ${imaginary < 0 ? '-' : '+'} ${formatNumber(Math.abs(imaginary), 4)}i`
      : '';
    return formatNumber(real, 6) + rest;
  });
  const verdict = isHyperbolic
    ? 'hyperbolic'
    : 'not hyperbolic: short waves grow, and a finer mesh may give a worse answer';
  return [
    ['characteristic speeds', `${shown.join(', ')} m/s, in ${place}`],
    [`${formulation} formulation`, verdict],
  ];
}

async function checkCase(file: string, options: CheckOptions): Promise<void> {
  const report = await check(file, { ...options, signal: interruptionSignal() });
  for (const notice of report.notices) console.error(notice);
  console.log(`${file} is ready to run.`);
  printRows([
    ['cells', formatCount(report.cells)],
    ['faces', formatCount(report.faces)],
    ...report.patches.map(({ name, faces }): Row => [`patch ${name}`, plural(faces, 'face')]),
    ...qualityRows(report.quality),
    ...(report.characteristics ? characteristicRows(report.characteristics) : []),
    ['threads', `${report.threads} (${report.partitioner})`],
    ['memory', `about ${formatBytes(report.memoryBytes)}`],
  ]);
}

export function checkCommand(): Command {
  const description = 'validate a case, and show its mesh quality and the memory it needs';
  return caseCommand('check', description).action(checkCase);
}
