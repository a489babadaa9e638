// Timings as they come in, round by round.
import type { Journal } from '../journal.js';
import { median } from '../medians.js';
import type { Answer } from './answers.js';
import type { Counts } from './counts.js';

/** The folder of a built Haloflow, or undefined for this one. */
export type Installation = string | undefined;

export interface Round {
  /** Counts from 0. */
  readonly index: number;
  /** Those of the group's benchmarks that are wanted. */
  readonly names: readonly string[];
  /** The current one, and then any baseline. */
  readonly sides: readonly Installation[];
  readonly signal?: AbortSignal;
  readonly journal?: Journal;
}

/** One side's times for one benchmark in one round, or why it has none. */
export type Reading =
  | { readonly bursts: readonly number[]; readonly counts?: Counts; readonly answer?: Answer }
  | { readonly absence: string };

/** Benchmarks that are timed in the same processes. */
export interface Group {
  readonly names: readonly string[];
  /** Starts fresh processes. Gives, by name, a reading for each side. */
  measure(round: Round): Promise<Map<string, Reading[]>>;
}

/** The sides in the order of their turns. Over successive turns that is AB, BA, AB… */
export function inTurn<Side>(sides: readonly Side[], turn: number): readonly Side[] {
  return turn % 2 === 0 ? sides : sides.toReversed();
}

/** All of one side's readings for one benchmark. */
export class Series {
  readonly rounds: (readonly number[])[] = [];
  counts?: Counts;
  answer?: Answer;
  absence?: string;

  add(reading: Reading): void {
    if ('absence' in reading) {
      this.absence = reading.absence;
    } else {
      this.rounds.push(reading.bursts);
      this.counts = reading.counts;
      this.answer = reading.answer;
    }
  }

  /** One time for each round. */
  get seconds(): number[] {
    return this.rounds.map(median);
  }
}
