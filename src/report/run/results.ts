// What a run left in its folder. Any of it may be missing.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { compileQuantity, type Quantity } from '../../expression/quantity.js';
import { readCsv } from '../../formats/csv-reader.js';
import { decodeText } from '../../formats/decode.js';
import type { PvdEntry } from '../../formats/pvd.js';
import { elementsOf } from '../../formats/xml-reader.js';
import { readFileList, lostFiles } from '../../results/file-list.js';
import { FILES } from '../../results/files.js';
import type { Context } from '../../run/context.js';
import { chunksOf } from '../../support/checksum.js';
import { InputError } from '../../support/errors.js';
import { readingFrom } from '../../support/files.js';

const numbers = z.array(z.number());
/** JSON has null for NaN. */
const amounts = z.record(z.string(), z.number().nullable());

const readings = z.record(
  z.string(),
  z.record(z.string(), z.union([z.number().nullable(), z.array(z.number().nullable())])),
);
const byName = z.record(z.string(), amounts);
const norms = z.object({ l2: z.number(), min: z.number(), max: z.number() });

const summarySchema = z
  .object({
    message: z.string(),
    cells: z.number(),
    threads: z.number(),
    partitioner: z.string(),
    steps: z.number(),
    time: z.number(),
    linearIterations: z.number(),
    seconds: z.record(z.string(), z.number()),
    peakMemoryBytes: z.number(),
    ranks: z.array(z.object({ seconds: z.record(z.string(), z.number()) })),
    temperature: amounts,
    heatFlow: amounts,
    energy: amounts,
    error: norms,
    errors: z.record(z.string(), norms),
    fields: byName,
    balances: byName,
    phases: byName,
    events: amounts,
    probes: readings,
    patches: readings,
    zones: z.record(z.string(), z.record(z.string(), z.union([z.number().nullable(), amounts]))),
    warnings: z.array(z.string()),
    result: z.string(),
    surfaces: z.string(),
    iterations: z.number(),
  })
  .partial()
  .extend({ status: z.string() });
export type StoredSummary = z.output<typeof summarySchema>;

const rows = z.object({ inputs: numbers, values: numbers });
const table = z.object({ table: z.string(), over: z.enum(['time', 'temperature']), rows });
const contextSchema = z.object({
  version: z.literal(1),
  title: z.string(),
  isAxisymmetric: z.boolean(),
  exact: z.record(z.string(), z.union([z.number(), z.string().refine(compiles), table])),
  probes: z.record(z.string(), numbers),
  references: z.array(
    rows.extend({ line: z.string(), table: z.string(), of: z.string().optional() }),
  ),
  partition: z.string().optional(),
});

/** [bytes] */
const LONGEST_ROW = 2 ** 20;

export class Results {
  /** What the page has had to leave out, and why. */
  readonly omissions: string[] = [];
  readonly summary?: StoredSummary;
  readonly context?: Context;
  /** The written states, whether or not their files are still there. */
  readonly states: readonly PvdEntry[];

  private readonly names: ReadonlySet<string>;

  constructor(readonly folder: string) {
    // A user's table may have a history's name. Where only some files were copied, all count.
    const listed = readFileList(folder);
    this.names = new Set(listed.includes(FILES.context) ? listed : readdirSync(folder));
    if (![FILES.summary, FILES.index, FILES.residuals].some((name) => this.has(name))) {
      throw new InputError(
        `${folder} holds no results. Name the folder that a run or a study wrote.`,
      );
    }
    const lost = listed.includes(FILES.context) ? lostFiles(folder) : [];
    for (const name of lost)
      if (name !== FILES.report && name !== FILES.checkpoint)
        this.omissions.push(`The folder lacks ${name}.`);
    this.summary = this.readJson(FILES.summary, summarySchema);
    const index = this.readText(FILES.index);
    if (index !== undefined && !index.includes('</VTKFile>'))
      this.omissions.push(`${FILES.index} has been cut short.`);
    this.context = this.readJson(FILES.context, contextSchema);
    this.states = elementsOf(index ?? '')
      .map(({ attributes: { timestep, file = '' } }) => ({ time: Number(timestep), file }))
      .filter(({ time }) => time >= 0);
  }

  pathOf(name: string): string {
    return join(this.folder, basename(name));
  }

  has(name: string): boolean {
    return this.names.has(basename(name));
  }

  /** The rows of a table, header first. A last one that lacks its line's end may lack digits too. */
  async *rows(name: string): AsyncGenerator<string[]> {
    const path = this.pathOf(name);
    const size = readingFrom(path, () => statSync(path).size);
    const start = Math.max(0, size - LONGEST_ROW);
    const tail = readingFrom(path, () =>
      Buffer.concat(Array.from(chunksOf(path, start, size - start), (chunk) => Buffer.from(chunk))),
    );
    const whole = start + tail.lastIndexOf('\n') + 1;
    if (whole < size || size === 0)
      this.omissions.push(`${name} has been cut short. Its last row is left out.`);
    if (whole > 0) yield* readCsv(path, whole);
  }

  exact(quantity: string): Quantity | undefined {
    const setting = Object.entries(this.context?.exact ?? {}).find(
      ([name]) => name === quantity,
    )?.[1];
    return setting === undefined ? undefined : compileQuantity(setting);
  }

  /** Runs `read`. A damaged file then costs the page only what it would have shown. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.omissions.push(error.message);
      return undefined;
    }
  }

  private readText(name: string): string | undefined {
    const path = this.pathOf(name);
    return this.has(name) ? decodeText(readingFrom(path, () => readFileSync(path))) : undefined;
  }

  private readJson<T>(name: string, schema: z.ZodType<T>): T | undefined {
    const text = this.readText(name);
    if (text === undefined) return undefined;
    const data = parseOrNothing(text);
    const version = z.object({ version: z.number() }).safeParse(data).data?.version ?? 1;
    if (version > 1) {
      throw new InputError(
        `${this.pathOf(name)} is in format ${version}, and this Haloflow reads format 1. Upgrade Haloflow.`,
      );
    }
    const parsed = schema.safeParse(data);
    if (!parsed.success) this.omissions.push(`${name} is damaged, and was not used.`);
    return parsed.data;
  }
}

function compiles(expression: string): boolean {
  try {
    compileQuantity(expression);
    return true;
  } catch {
    return false;
  }
}

function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
