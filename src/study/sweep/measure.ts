// Runs a case for every combination of some values.

import { CaseParameters } from '../../case/parameters.js';
import { type Case, schemaFor } from '../../case/schema.js';
import { YamlSource } from '../../case/yaml.js';
import { countCells } from '../../mesh/generators/generate.js';
import { usableCores, usableMemory } from '../../parallel/machine.js';
import { openSharing } from '../../run/open.js';
import type { MeshFiles } from '../../run/prepare.js';
import { planResources } from '../../run/resources.js';
import { checkThreads } from '../../run/threads.js';
import { InputError, HaloflowError } from '../../support/errors.js';
import { formatCount } from '../../support/format.js';
import { shorten } from '../../support/text.js';
import { answersOf } from '../quantities.js';
import type { StudyOptions, StudyHeading, Subject } from '../subject.js';

const MOST_MEMBERS = 10_000;

export interface SweepOptions extends StudyOptions {
  /** Each is `name=1,2,3`, for a parameter or for any key. */
  readonly vary: readonly string[];
  /** Those of each member. */
  readonly threads?: number;
  readonly onMember?: (member: Member, done: number, count: number) => void;
}

export interface Member {
  /** One for each name that is varied, as it is given to `--set`. */
  readonly values: readonly string[];
  /** By their paths in the summary. */
  readonly results?: Readonly<Record<string, number>>;
  readonly settings?: object;
  readonly failure?: { readonly message: string; readonly status: number };
}

/** The contents of `sweep.json`. */
export interface Sweep extends StudyHeading {
  readonly names: readonly string[];
  readonly members: readonly Member[];
}

interface Variation {
  readonly name: string;
  readonly key: string;
  readonly values: readonly string[];
}

function variationOf(text: string, settings: Case): Variation {
  const [, name, list] = /^\s*([^=]+?)\s*=(.*\S.*)$/s.exec(text) ?? [];
  if (!name)
    throw new InputError(
      `--vary ${shorten(text)}: Write a name and its values, as in h=100,200,500.`,
    );
  const parameters = settings.parameters ?? {};
  const isKey = name.includes('.') || Object.hasOwn(schemaFor(settings.physics).shape, name);
  const isParameter = Object.hasOwn(parameters, name) || !isKey;
  if (isParameter) CaseParameters.refuseUnknown([name], parameters);
  const values = new YamlSource(`[${list.replaceAll(',', ', ')}]`, () => `--vary ${shorten(text)}`)
    .data as unknown[];
  return {
    name,
    key: isParameter ? `parameters.${name}` : name,
    values: values.map((value) => JSON.stringify(value)),
  };
}

export async function studySweep(subject: Subject, options: SweepOptions): Promise<Sweep> {
  const { file, settings, heading } = subject;
  const { signal } = options;
  checkThreads(options.threads);
  const variations = options.vary.map((text) => variationOf(text, settings));
  const names = variations.map(({ name }) => name);
  if (new Set(variations.map(({ key }) => key)).size < names.length)
    throw new InputError('--vary has one name twice. Give all its values at once.');
  if (variations.reduce((count, { values }) => count * values.length, 1) > MOST_MEMBERS)
    throw new InputError(
      `A sweep has at most ${formatCount(MOST_MEMBERS)} members. Vary fewer values.`,
    );
  const combinations = variations.reduce<string[][]>(
    (rows, { values }) => rows.flatMap((row) => values.map((value) => [...row, value])),
    [[]],
  );

  const files: MeshFiles = new Map();
  const cores = usableCores();
  const threads = options.threads ?? 1;
  let memoryBytes = 0;

  async function solve(values: readonly string[]): Promise<Member> {
    const changes = variations.map(({ key }, k) => `${key}=${values[k]}`);
    try {
      return await subject.measure(['member', values], changes, async () => {
        const simulation = await openSharing(file, {
          set: [...heading.set, ...changes],
          threads,
          signal,
          files,
          mayChange: false,
        });
        try {
          await simulation.advance();
          const summary = await simulation.summary();
          summary.warnings?.forEach((warning) => subject.tellOnce(warning));
          const results = Object.fromEntries(
            answersOf(summary).map(({ name, value }) => [name, value]),
          );
          return { values, results, settings: summary.settings };
        } finally {
          await simulation.close();
        }
      });
    } catch (error) {
      if (signal?.aborted || !(error instanceof HaloflowError)) throw error;
      return { values, failure: { message: error.message, status: error.exitStatus } };
    }
  }

  if (!('file' in settings.mesh))
    ({ memoryBytes } = planResources(settings, countCells(settings.mesh), { threads }));
  const fitting = Math.floor((0.8 * usableMemory()) / memoryBytes);
  const members: Member[] = [];
  let [next, done] = [0, 0];
  async function work(): Promise<void> {
    for (let k = next++; k < combinations.length; k = next++) {
      members[k] = await solve(combinations[k]);
      options.onMember?.(members[k], ++done, combinations.length);
    }
  }
  const lanes = await Promise.allSettled(
    Array.from({ length: Math.max(1, Math.min(fitting, Math.floor(cores / threads))) }, work),
  );
  for (const lane of lanes) if (lane.status === 'rejected') throw lane.reason;
  return { ...heading, names, members };
}
