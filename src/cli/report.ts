import { Command } from 'commander';
import { writePage } from '../report/html.js';
import { FILES, isState } from '../results/files.js';
import { ResultFolder } from '../results/folder.js';
import type { RunSummary } from '../run/types.js';
import { pageOfStudy } from '../study/page.js';
import { InputError } from '../support/errors.js';

/** Up to these sizes, a report takes little longer than loading the plotting library does. */
const CHEAP = { cells: 200_000, values: 5_000_000, steps: 20_000 };

async function writeReport(folder: ResultFolder, slice?: string): Promise<string> {
  const { path } = folder;
  const { pageOfRun } = await import('../report/run/page.js');
  const study = pageOfStudy(path);
  if (study && slice !== undefined) {
    throw new InputError(`${path} holds a study, which has no field to cut. Leave out --slice.`);
  }
  const page = study ?? (await pageOfRun(path, slice, (message) => console.error(message)));
  await writePage(folder.add(FILES.report), page);
  return folder.pathOf(FILES.report);
}

/** A path as one word that a shell takes literally, and that is no option. */
function shellWord(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  if (/^[\w./-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Returns the path of a run's report, or else the command that makes it. */
export async function reportIfCheap(
  folder: ResultFolder,
  { cells, steps }: Pick<RunSummary, 'cells' | 'steps'>,
): Promise<string> {
  const states = folder.names.filter(isState).length;
  if (cells <= CHEAP.cells && cells * states <= CHEAP.values && steps <= CHEAP.steps) {
    try {
      return await writeReport(folder);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(`The results have no report. ${error.message}`);
    }
  }
  return `make it with: haloflow report ${shellWord(folder.path)}`;
}

export function reportCommand(): Command {
  return new Command('report')
    .description('write report.html, one offline page that shows a run or a study')
    .argument('<folder>', 'the folder of results')
    .option('--slice <plane>', 'where to cut the mesh, such as "y" or "x=0.25" (default: z)')
    .action(async (folder: string, { slice }: { slice?: string }) => {
      console.log(`Wrote ${await writeReport(new ResultFolder({ path: folder }), slice)}.`);
    });
}
