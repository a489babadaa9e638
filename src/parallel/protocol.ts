// What passes between a team's supervisor and its workers.
import type { Failure } from './failure.js';
import type { World } from './mpi/world.js';
import type { Meeting } from './thread-communicator.js';

export interface Assignment {
  readonly program: string;
  readonly meeting: Meeting;
  readonly rank: number;
  /** If given, the worker posts its thread's id and waits for this to leave 0. */
  readonly pinningDone?: Int32Array;
}

export interface Order {
  readonly input: unknown;
  readonly world?: World;
}

export type RankMessage<Result, Event> =
  | { threadId: number }
  | { event: Event }
  | { result: Result; farResults: Result[]; startedAt: number }
  | { failure: Failure };
