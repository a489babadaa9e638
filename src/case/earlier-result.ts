import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { SettingError } from '../support/errors.js';
import { entryOf, isMap } from './values.js';

const KEY = ['initial', 'from'];

/** The last state in a folder of results, and the mean of each of its fields. */
export function findEarlierResult(folder: string): { path: string; means: Map<string, number> } {
  try {
    const summary = JSON.parse(readFileSync(resolve(folder, 'summary.json'), 'utf8'));
    const fields: Record<string, { mean: number }> = summary.fields ?? {
      temperature: summary.temperature,
    };
    if (summary.result)
      return {
        path: resolve(folder, summary.result),
        means: new Map(Object.entries(fields).map(([name, { mean }]) => [name, mean])),
      };
  } catch {
    // The message covers every cause.
  }
  throw new SettingError(
    KEY,
    `${folder} holds no result. Name the folder of a run that has ended, relative to the case file.`,
  );
}

/** Makes `initial.from` absolute, and lets the means of that result stand for the values that a case must give. */
export function withEarlierResult(data: unknown, directory: string): unknown {
  const initial = entryOf(data, 'initial');
  if (!isMap(data) || !isMap(initial) || typeof initial.from !== 'string') return data;
  const from = resolve(directory, initial.from);
  const { means } = findEarlierResult(from);
  const names =
    {
      conduction: ['temperature'],
      transport: ['scalar'],
      compressible: ['pressure', 'temperature'],
    }[String(data.physics)] ?? [];
  const isHeated =
    data.physics === 'incompressible' && entryOf(data.material, 'conductivity') !== undefined;
  const known = (isHeated ? ['temperature'] : names).filter((name) => means.has(name));
  return {
    ...data,
    initial: {
      ...Object.fromEntries(known.map((name) => [name, means.get(name)])),
      ...initial,
      from,
    },
  };
}
