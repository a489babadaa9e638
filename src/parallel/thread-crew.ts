import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Crew } from '../support/crew.js';
import { sharedArray } from '../support/shared-array.js';
import type { Communicator } from './communicator.js';

/** The ranks of a team as a crew. Only a message can carry a shared array to another thread. */
export class ThreadCrew implements Crew {
  /** The wall time so far in work that had more than one task. */
  dividedSeconds = 0;
  private readonly channel: BroadcastChannel;
  /** Counts the tickets drawn. Each stands for a task, or tells a member that none is left. */
  private readonly tickets: Int32Array;
  private firstTicket = 0;

  /** `name` must be this crew's alone in the process. Collective. */
  constructor(
    private readonly comm: Communicator,
    name: string,
  ) {
    this.channel = new BroadcastChannel(name);
    comm.barrier();
    this.tickets = this.share(() => sharedArray(Int32Array, 1));
  }

  get size(): number {
    return this.comm.size;
  }

  share<Result>(make: () => Result): Result {
    if (this.comm.rank > 0) {
      this.comm.barrier();
      return this.receive();
    }
    const result = make();
    this.post(result);
    this.comm.barrier();
    return result;
  }

  divide<Task, Result>(
    tasks: readonly Task[],
    work: (task: Task, index: number) => Result,
  ): Result[] {
    const { comm } = this;
    comm.barrier(); // So that a late member's serial work is not timed as divided.
    const startedAt = performance.now();
    const own: [number, Result][] = [];
    for (let index = this.draw(); index < tasks.length; index = this.draw()) {
      own.push([index, work(tasks[index], index)]);
    }
    this.firstTicket += tasks.length + comm.size;
    this.post(own);
    comm.barrier();
    if (tasks.length > 1) this.dividedSeconds += (performance.now() - startedAt) / 1000;

    const others = Array.from({ length: comm.size - 1 }, () => this.receive<typeof own>());
    const results = new Array<Result>(tasks.length);
    for (const [index, result] of own.concat(...others)) results[index] = result;
    return results;
  }

  close(): void {
    this.channel.close();
  }

  private draw(): number {
    return Atomics.add(this.tickets, 0, 1) - this.firstTicket;
  }

  private post(message: unknown): void {
    if (this.comm.size > 1) this.channel.postMessage(message);
  }

  /** The oldest message. Any from a member that has gone ahead are behind it in the queue. */
  private receive<Message>(): Message {
    return receiveMessageOnPort(this.channel as unknown as MessagePort)?.message as Message;
  }
}
