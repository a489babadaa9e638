import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { writePage } from '../report/html.js';
import type { PrintSize } from '../report/page.js';
import { writeChart } from '../report/svg.js';
import { FILES, isState, STUDY_FILES } from '../results/files.js';
import { ResultFolder } from '../results/folder.js';
import type { RunSummary } from '../run/types.js';
import { StudyFolder } from '../study/folder.js';
import { presentStored, joinStored } from '../study/page.js';
import { pageOf } from '../study/presentation.js';
import { presentVariants } from '../study/scaling/variants.js';
import { InputError } from '../support/errors.js';

/** Up to these sizes, a report takes little longer than loading the plotting library does. */
const CHEAP = { cells: 200_000, values: 5_000_000, steps: 20_000 };

async function writeReport(
  folder: ResultFolder,
  slice?: string,
  size?: PrintSize,
): Promise<string> {
  const { path } = folder;
  const { pageOfRun } = await import('../report/run/page.js');
  const study = presentStored(path);
  if (study && slice !== undefined) {
    throw new InputError(`${path} holds a study, which has no field to cut. Leave out --slice.`);
  }
  if (size && !study)
    throw new InputError(
      `${path} holds no study, and only those have figures in files. Leave out --size.`,
    );
  for (const [file, chart] of Object.entries((size && study?.charts) ?? {}))
    await writeChart(folder.add(file), chart, size);
  const page = study
    ? pageOf(study)
    : await pageOfRun(path, slice, (message) => console.error(message));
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

function parseSize(text: string): PrintSize {
  const [width, height] = text.toLowerCase().replace(/mm$/, '').split('x').map(Number);
  if (width >= 60 && width <= 500 && height >= 40 && height <= 500) return { width, height };
  throw new InvalidArgumentError('Give millimetres, from 60x40 to 500x500, such as 85x60.');
}

interface ReportFlags {
  readonly slice?: string;
  readonly size?: PrintSize;
  readonly out?: string;
  readonly overwrite?: boolean;
}

async function report(
  folders: readonly string[],
  { slice, size, out, overwrite }: ReportFlags,
): Promise<void> {
  if (folders.length === 1 && out === undefined)
    return console.log(
      `Wrote ${await writeReport(new ResultFolder({ path: folders[0] }), slice, size)}.`,
    );
  const study = joinStored(folders);
  if (folders.some((folder) => resolve(folder) === resolve(out ?? '')))
    throw new InputError('--out is one of the studies. Choose another folder.');
  const folder = new StudyFolder('comparison', [], { out, overwrite, onNotice: console.error });
  const names = [STUDY_FILES.variants, FILES.report];
  console.log(
    `Wrote ${await folder.during(names, () => folder.save(names[0], study, presentVariants(study), size))}.`,
  );
}

export function reportCommand(): Command {
  return new Command('report')
    .description(
      'write report.html, one offline page that shows a run, a study, or several scaling studies',
    )
    .argument('<folders...>', 'the folder of results, or those of several scaling studies')
    .option('--slice <plane>', 'where to cut the mesh, such as "y" or "x=0.25" (default: z)')
    .option(
      '--size <mm>',
      "draw a study's SVG figures again at this size, such as 85x60",
      parseSize,
    )
    .option('--out <folder>', 'where several studies are compared (default: results/comparison)')
    .option('--overwrite', 'replace the comparison already in that folder')
    .action(report);
}
