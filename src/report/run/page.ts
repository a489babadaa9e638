import { basename, resolve } from 'node:path';
import { FILES } from '../../results/files.js';
import { plural } from '../../support/format.js';
import type { Block, Page } from '../page.js';
import { parsePlane } from '../slice/plane.js';
import { answerOf } from './answer.js';
import { cutOf } from './cut.js';
import { factsOf, rankTimesOf } from './facts.js';
import { historiesOf, residualsOf } from './histories.js';
import { picturesOf, furtherSlices } from './pictures.js';
import { linesOf, rowsOf } from './profiles.js';
import { Results } from './results.js';
import { surfaceViewOf } from './surface-view.js';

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
  const { opening, tables } = answerOf(results, cut);
  const facts = factsOf(summary);
  const hasFailed = summary?.status !== 'completed';
  const blocks: Block[] = [
    // The facts come first if they explain a failure.
    hasFailed ? facts : undefined,
    ...opening,
    field,
    ...(cut?.plane.dimensions === 3
      ? [surfaceViewOf(results), ...furtherSlices(results, cut)]
      : []),
    ...tables,
    ...limited([...rows, ...(await linesOf(results))], 'further profile'),
    ...limited(await historiesOf(results), 'further history chart'),
    ...limited(await residualsOf(results), 'further residual chart'),
    hasFailed ? undefined : facts,
    partition,
    ...rankTimesOf(summary),
  ].filter((block) => block !== undefined);

  const omissions = [...new Set(results.omissions)].slice(0, MOST_OMISSIONS);
  omissions.forEach(onNotice);
  if (omissions.length > 0) {
    const rows = omissions.map((text) => [text]);
    blocks.push({ kind: 'table', title: 'Left out', header: [], rows });
  }
  return { title: context?.title ?? basename(resolve(folder)), subtitle: 'A Haloflow run', blocks };
}
