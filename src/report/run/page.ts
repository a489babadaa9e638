import { basename, resolve } from 'node:path';
import { FILES } from '../../results/files.js';
import { plural } from '../../support/format.js';
import type { Block, Page } from '../page.js';
import { parsePlane } from '../slice/plane.js';
import { cutOf } from './cut.js';
import { factsOf, rankTimesOf } from './facts.js';
import { historiesOf, residualsOf } from './histories.js';
import { picturesOf } from './pictures.js';
import { linesOf, rowsOf } from './profiles.js';
import { Results } from './results.js';

/** Of each kind. With the limits on points and pictures, it keeps a page under 10 MB. */
const MOST_FIGURES = 12;
const MOST_OMISSIONS = 20;

/** The report on whatever a run left in its folder. `slice` is a plane such as `x=0.25`. */
export async function pageOfRun(
  folder: string,
  slice: string | undefined,
  onNotice: (message: string) => void,
): Promise<Page> {
  const choice = slice === undefined ? undefined : parsePlane(slice);
  const results = new Results(folder);
  const { summary, context } = results;
  const limited = (figures: Block[], noun: string): Block[] => {
    const surplus = figures.length - MOST_FIGURES;
    if (surplus > 0) results.omissions.push(`The page has no room for ${plural(surplus, noun)}.`);
    return figures.slice(0, MOST_FIGURES);
  };

  const cut = cutOf(results, choice);
  const isLine = cut?.plane.dimensions === 1;
  const { field, partition } = cut ? picturesOf(results, cut) : {};
  const rows = cut && (isLine || !results.has(FILES.lines)) ? rowsOf(results, cut) : [];
  const blocks = [
    field,
    ...limited([...rows, ...(await linesOf(results))], 'further profile'),
    ...limited(await historiesOf(results), 'further history chart'),
    ...limited(await residualsOf(results), 'further residual chart'),
    partition,
    ...rankTimesOf(summary),
  ].filter((block) => block !== undefined);
  // The facts stand beside the first figure, or before it if they explain a failure.
  blocks.splice(summary?.status === 'completed' ? 1 : 0, 0, factsOf(summary));

  const omissions = [...new Set(results.omissions)].slice(0, MOST_OMISSIONS);
  omissions.forEach(onNotice);
  if (omissions.length > 0) {
    const rows = omissions.map((text) => [text]);
    blocks.push({ kind: 'table', title: 'Left out', header: [], rows });
  }
  return { title: context?.title ?? basename(resolve(folder)), subtitle: 'A Haloflow run', blocks };
}
