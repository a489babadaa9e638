import { resolve } from 'node:path';
import { Command } from 'commander';
import { FILES, STUDY_FILES } from '../results/files.js';
import { type StudyFolderOptions, StudyFolder } from '../study/folder.js';
import { presentHistory } from '../study/regression/history.js';
import { readResults } from '../study/regression/results.js';
import { printStudy } from './study-command.js';

async function chartHistory(files: readonly string[], flags: StudyFolderOptions): Promise<void> {
  const history = files.map(readResults).sort((a, b) => a.date.localeCompare(b.date));
  const presentation = presentHistory(history);
  const folder = new StudyFolder(
    'history',
    files.map((file) => resolve(file)),
    { ...flags, onNotice: console.error },
  );
  const names = [STUDY_FILES.history, FILES.report];
  printStudy(
    presentation,
    await folder.during(names, () => folder.save(names[0], { version: 1, history }, presentation)),
  );
}

export function historyCommand(): Command {
  return new Command('history')
    .description('chart the stored results of "bench --save" in the order of their dates')
    .argument('<files...>', 'the stored results')
    .option('--out <folder>', 'where the report goes (default: results/history)')
    .option('--overwrite', 'replace the history already in that folder')
    .action(chartHistory);
}
