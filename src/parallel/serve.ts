// What every worker of a team does.
import { on } from 'node:events';
import { readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { packFailure } from './failure.js';
import { gatherObjects } from './gather-objects.js';
import type { Assignment, Order, RankMessage } from './protocol.js';
import type { RankProgram } from './team.js';
import { ThreadCommunicator } from './thread-communicator.js';

const port = parentPort as MessagePort;
const { meeting, rank, pinningDone } = workerData as Assignment;
const post = (message: RankMessage<unknown, unknown>): void => port.postMessage(message);

type Program = RankProgram<unknown, unknown, unknown>;
type Module = { default: Program };

const report = (event: unknown): void => post({ event });

export async function serve(load: () => Promise<Module>): Promise<void> {
  try {
    // Before the program loads, since a page lands near the core that first touches it.
    if (pinningDone) {
      post({ threadId: Number(basename(readlinkSync('/proc/thread-self'))) });
      Atomics.wait(pinningDone, 0, 0);
    }
    const module = await load();
    const messages = on(port, 'message');
    const receive = async (): Promise<unknown> => (await messages.next()).value[0];
    const order = (await receive()) as Order;
    const team = new ThreadCommunicator(meeting, rank);
    const { world } = order;
    const cluster = world && (await import('./mpi/cluster-communicator.js'));
    const comm = cluster ? new cluster.ClusterCommunicator(team, world) : team;
    const startedAt = performance.timeOrigin + performance.now();
    const result = await module.default(comm, order.input, report, receive);
    post({
      startedAt,
      result,
      farResults: world ? gatherObjects(comm, result).slice(team.size) : [],
    });
  } catch (error) {
    post({ failure: packFailure(error) });
  }
}
