import type { Command } from 'commander';
import { check } from '../run/check.js';
import type { CheckOptions } from '../run/types.js';
import { formatBytes, formatCount, plural } from '../support/format.js';
import { caseCommand } from './case-command.js';
import { interruptionSignal } from './interruption.js';
import { qualityRows } from './mesh-rows.js';
import { printRows, type Row } from './table.js';

async function checkCase(file: string, options: CheckOptions): Promise<void> {
  const report = await check(file, { ...options, signal: interruptionSignal() });
  for (const notice of report.notices) console.error(notice);
  console.log(`${file} is ready to run.`);
  printRows([
    ['cells', formatCount(report.cells)],
    ['faces', formatCount(report.faces)],
    ...report.patches.map(({ name, faces }): Row => [`patch ${name}`, plural(faces, 'face')]),
    ...qualityRows(report.quality),
    ['threads', `${report.threads} (${report.partitioner})`],
    ['memory', `about ${formatBytes(report.memoryBytes)}`],
  ]);
}

export function checkCommand(): Command {
  const description = 'validate a case, and show its mesh quality and the memory it needs';
  return caseCommand('check', description).action(checkCase);
}
