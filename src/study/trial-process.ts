// The process of a trial. It uses only the public `run`, which every version of Haloflow has.
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { packFailure, type Failure } from '../parallel/failure.js';
import type { run } from '../run/run.js';
import type { ProgressEvent, RunOptions, AnySummary } from '../run/types.js';

export interface Order {
  /** The URL of an installation's index.js. */
  readonly library: string;
  readonly file: string;
  readonly options: RunOptions & { readonly out: string };
}

export type Reply =
  { readonly notice: string } | { readonly summary: AnySummary } | { readonly failure: Failure };

const reply = (message: Reply): void => void process.send?.(message);

// These reach every process of the terminal or the job. The parent ends this one, and tidies up.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});

const [{ library, file, options }] = (await once(process, 'message')) as [Order];
process.on('disconnect', () => {
  // The parent was killed.
  rmSync(options.out, { recursive: true, force: true });
  process.exit(1);
});

try {
  const haloflow: { run: typeof run } = await import(library);
  const onProgress = (event: ProgressEvent): void => {
    if (event.type === 'notice') reply({ notice: event.message });
  };
  reply({ summary: await haloflow.run(file, { ...options, onProgress }) });
} catch (thrown) {
  reply({ failure: packFailure(thrown) });
}
