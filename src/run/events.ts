import { parse } from '../expression/parse.js';
import type { Case } from '../case/schema.js';
import { compile } from '../expression/compile.js';
import type { Evaluate, Point } from '../expression/vocabulary.js';
import type { Model } from '../physics/model.js';
import { listNames } from '../physics/names.js';
import type { Archive } from '../support/archive.js';
import { AXES } from '../support/axes.js';
import { bisect } from '../support/bisect.js';
import { InputError, SettingError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import type { Gauges } from './gauges.js';
import { ZONE_STATISTICS } from './zone-readings.js';

const READING = /(?<![\w.])[\p{L}_][\p{L}\w]*(?:\.[\p{L}\w]+)+/gu;

type Times = Record<string, number | null>;

/** Finds when conditions first hold. Between steps, what they read is taken as linear in time. Every method is collective. */
export class Events {
  /** Null until it has happened [s]. */
  times: Times;
  private readonly conditions: { name: string; stop: boolean; holds: Evaluate }[];
  private readonly readers: (() => number)[] = [];
  private readonly point: Point = { x: NaN, y: NaN, z: NaN, t: 0, T: NaN, strainRate: NaN };
  private values: readonly number[] = [];
  private last?: { time: number; values: number[] };

  constructor(
    private readonly settings: NonNullable<Case['events']>,
    private readonly model: Model,
    private readonly gauges: Gauges,
  ) {
    this.times = Object.fromEntries(Object.keys(settings).map((name) => [name, null]));
    this.conditions = Object.entries(settings).map(([name, { when, stop }]) => {
      try {
        return { name, stop, holds: this.compiled(when) };
      } catch (error) {
        throw error instanceof InputError
          ? new SettingError(['events', name, 'when'], error.message)
          : error;
      }
    });
  }

  get hasStopped(): boolean {
    return this.conditions.some(({ name, stop }) => stop && this.times[name] !== null);
  }

  /** Call at the start, and after each step. */
  observe(time: number): void {
    const pending = this.conditions.filter(({ name }) => this.times[name] === null);
    if (pending.length === 0) return;
    const now = { time, values: this.readers.map((read) => read()) };
    const { last = now } = this;
    for (const { name, holds } of pending) {
      const holdsAt = (share: number): boolean => {
        this.point.t = last.time + share * (time - last.time);
        this.values = now.values.map(
          (value, k) => last.values[k] + share * (value - last.values[k]),
        );
        return Boolean(holds());
      };
      if (holdsAt(1))
        this.times[name] =
          last.time + (time - last.time) * bisect((share) => (holdsAt(share) ? 1 : -1), 0, 1);
    }
    this.last = now;
  }

  /** An event whose condition has changed is waited for again. */
  persist(archive: Archive): void {
    const own = Object.entries(this.settings).map(([name, { when }]) => ({
      name,
      when,
      time: this.times[name],
    }));
    const saved = archive.value('events', own);
    for (const { name, when } of own)
      this.times[name] =
        saved.find((event) => event.name === name && event.when === when)?.time ?? null;
  }

  private compiled(when: string): Evaluate {
    const readings = new Map<string, Evaluate>();
    const text = when.replace(READING, (reading) => {
      const k = this.readers.push(this.readerOf(reading)) - 1;
      // A name of the same length keeps the columns in messages true.
      const name = `_${k}`.padEnd(reading.length, '_');
      readings.set(name, () => this.values[k]);
      return name;
    });
    const { evaluate, inputs } = compile(parse(text), this.point, readings);
    const local = [...inputs].find((name) => name !== 't' && !readings.has(name));
    if (local)
      throw new InputError(
        `"${local}" has no single value. Read a probe, as in centre.temperature.`,
      );
    if (!/[<>]|[=!]=/.test(text))
      throw new InputError(
        'This is no condition. Compare two values, as in centre.temperature < 500.',
      );
    return evaluate;
  }

  private readerOf(reading: string): () => number {
    const { probeNames, probes, zones } = this.gauges;
    const [place] = reading.split('.');
    const known = new Map<string, () => number>();
    for (const field of this.model.fields) {
      const probe = probeNames.indexOf(place);
      for (const [k, component] of probe < 0 ? [] : field.components.entries())
        known.set(
          `${place}.${field.name}${field.isVector ? `.${AXES[k]}` : ''}`,
          () => probes.sample(component)[probe],
        );
      for (const kind of zones.zones.has(place) ? ZONE_STATISTICS : [])
        known.set(
          `${place}.${field.name}.${kind}`,
          () => zones.statistics(field, [place])[0][kind],
        );
    }
    const reader = known.get(reading);
    if (reader) return reader;
    if (known.size > 0)
      throw new InputError(
        `There is no "${reading}". Read one of ${listNames([...known.keys()])}.`,
      );
    const places = [...probeNames, ...zones.zones.keys()];
    throw new InputError(
      `There is no probe or zone "${place}".${didYouMean(place, places)} Add it under "probes".`,
    );
  }
}
