// A case that a program drives step by step.

import { type LoadedCase, loadCase } from '../case/load.js';
import { CaseParameters } from '../case/parameters.js';
import type { AnyCaseInput } from '../case/schema.js';
import { showValue } from '../case/values.js';
import { inWorld } from '../parallel/mpi/world.js';
import type { FieldName } from '../physics/model.js';
import { Interruption, InputError } from '../support/errors.js';
import { type MeshFiles, withCase } from './prepare.js';
import { runCase } from './run.js';
import type { Command, Outcome } from './solve-program.js';
import type { Channel } from './supervise.js';
import type { OpenOptions, Simulation, RunSummary, AnySummary } from './types.js';

type Options = OpenOptions & { readonly files?: MeshFiles; readonly mayChange?: boolean };

/** Sets a case up, and gives the means to advance, change and read it. */
export function open(
  source: string | AnyCaseInput,
  options: OpenOptions = {},
): Promise<Simulation> {
  return openSharing(source, options);
}

export async function openSharing(
  source: string | AnyCaseInput,
  options: Options,
): Promise<Simulation> {
  return new OpenSimulation(source, options, await Session.start(source, options));
}

/** One team of ranks that waits for commands. */
class Session implements Channel {
  loaded?: LoadedCase;
  fields: readonly FieldName[] = [];
  private tell?: (command: Command) => void;
  private summaryOf?: (outcomes: readonly Outcome[]) => RunSummary;
  private waiting?: { resolve(value: unknown): void; reject(cause: unknown): void };
  private ended: Promise<unknown> = Promise.resolve();
  private failure?: { cause: unknown };

  static async start(source: string | AnyCaseInput, options: Options): Promise<Session> {
    const session = new Session();
    const ready = session.reply<FieldName[]>();
    const startedAt = performance.now();
    const set = [
      ...(options.set ?? []),
      ...(options.out === undefined ? ['checkpoint=false'] : []),
    ];
    session.ended = inWorld(options.mpi, (launch) =>
      withCase(source, { mayChange: true, ...options, set }, (loaded) =>
        runCase((session.loaded = loaded), options, {
          startedAt,
          launch,
          channel: session,
          files: options.files,
        }),
      ),
    );
    session.ended.catch((cause: unknown) => {
      session.failure = { cause };
      session.waiting?.reject(cause);
    });
    session.fields = await ready;
    return session;
  }

  connect(...[tell, summaryOf]: Parameters<Channel['connect']>): void {
    Object.assign(this, { tell, summaryOf });
  }

  onReply(value: unknown): void {
    this.waiting?.resolve(value);
  }

  send(command: Command): void {
    if (this.failure) throw this.failure.cause;
    this.tell?.(command);
  }

  ask<Reply>(command: Command): Promise<Reply> {
    this.send(command);
    return this.reply();
  }

  async summary(): Promise<AnySummary> {
    return this.summaryOf?.(await this.ask({ type: 'summary' })) as AnySummary;
  }

  /** A failure has been reported by the call that met it, and closing before the end is none. */
  async close(): Promise<void> {
    if (this.failure) return;
    this.send({ type: 'close' });
    await this.ended.catch((error: unknown) => {
      if (!(error instanceof Interruption)) throw error;
    });
  }

  private reply<Reply>(): Promise<Reply> {
    return new Promise((resolve, reject) => (this.waiting = { resolve, reject }));
  }
}

class OpenSimulation implements Simulation {
  time = 0;
  private parameters: Readonly<Record<string, number>>;
  private isClosed = false;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly source: string | AnyCaseInput,
    private readonly options: Options,
    private session: Session,
  ) {
    this.parameters = this.loaded.settings.parameters ?? {};
  }

  advance(time?: number): Promise<void> {
    return this.inTurn(async () => {
      const end = this.loaded.settings.time?.end;
      if (
        time !== undefined &&
        end !== undefined &&
        !(time >= this.time * (1 - 1e-9) && time <= end * (1 + 1e-9))
      )
        throw new InputError(
          `Cannot advance to t = ${time} s. Give a time from the present ${this.time} s to the case's time.end of ${end} s.`,
        );
      this.time = await this.session.ask({ type: 'advance', time: time ?? Infinity });
    });
  }

  set(changes: Readonly<Record<string, number>>): Promise<void> {
    return this.inTurn(async () => {
      const { fixedIn } = this.loaded;
      CaseParameters.refuseUnknown(Object.keys(changes), this.parameters);
      for (const [name, value] of Object.entries(changes)) {
        if (!Number.isFinite(value))
          throw new InputError(
            `The parameter "${name}" must be a finite number, not ${showValue(value)}.`,
          );
        if (fixedIn?.has(name) && value !== this.parameters[name])
          throw new InputError(
            `"${name}" is used in ${fixedIn.get(name)}, which cannot change during a run. Open the case again with the new value.`,
          );
      }
      const parameters = { ...this.parameters, ...changes };
      if (!fixedIn) await this.setUpAgain(parameters);
      else if (Object.keys(changes).some((name) => changes[name] !== this.parameters[name]))
        this.session.send({ type: 'set', values: Object.values(parameters) });
      this.parameters = parameters;
    });
  }

  field(name: string): Promise<Float64Array> {
    return this.inTurn(() => this.session.ask({ type: 'field', name: this.find(name).name }));
  }

  setField(name: string, given: ArrayLike<number>): Promise<void> {
    const values = Float64Array.from(given ?? []);
    return this.inTurn(async () => {
      const length = (this.find(name).isVector ? 3 : 1) * (await this.session.summary()).cells;
      if (values.length !== length || !values.every(Number.isFinite))
        throw new InputError(`"${name}" takes ${length} finite numbers, as field() gives them.`);
      // A density that is integrated in time would no longer go with the new values.
      const isFree = !['compressible', 'multiphase'].includes(this.loaded.settings.physics);
      if (!isFree || !(await this.session.ask({ type: 'setField', name, values })))
        throw new InputError(
          `"${name}" follows from other fields in this case, and cannot be set.`,
        );
    });
  }

  summary(): Promise<AnySummary> {
    return this.inTurn(() => this.session.summary());
  }

  close(): Promise<void> {
    if (this.isClosed) return Promise.resolve();
    const closing = this.inTurn(() => this.session.close());
    this.isClosed = true;
    return closing;
  }

  private get loaded(): LoadedCase {
    return this.session.loaded as LoadedCase;
  }

  private find(name: string): FieldName {
    const { fields } = this.session;
    const field = fields.find((own) => own.name === name);
    if (field) return field;
    throw new InputError(
      `There is no field "${name}". The fields are ${fields.map((own) => own.name).join(', ')}.`,
    );
  }

  /** A steady case has no history to keep, so any of its parameters may change. */
  private async setUpAgain(parameters: Readonly<Record<string, number>>): Promise<void> {
    const { source, options } = this;
    const set = [...(options.set ?? []), `parameters=${JSON.stringify(parameters)}`];
    loadCase(source, set); // A faulty value leaves the simulation as it was.
    await this.session.close();
    this.session = await Session.start(source, {
      ...options,
      set,
      ...(options.out !== undefined && { resume: true, overwrite: false }),
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.isClosed)
      return Promise.reject(
        new InputError('The simulation is closed. Open the case again to go on.'),
      );
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }
}
