// What every worker of a team does.
import { once } from 'node:events';
import { readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { tuneForWork } from './engine-flags.js';
import { packFailure } from './failure.js';
import { gatherObjects } from './gather-objects.js';
import type { Assignment, RankMessage, RankProgram } from './team.js';
import { ThreadCommunicator } from './thread-communicator.js';

const port = parentPort as MessagePort;
const { meeting, rank, pinningDone, world } = workerData as Assignment;
const post = (message: RankMessage<unknown, unknown>): void => port.postMessage(message);

type Module = { default: RankProgram<unknown, unknown, unknown> };

export async function serve(load: () => Promise<Module>): Promise<void> {
  try {
    // Before the program loads, since a page lands near the core that first touches it.
    if (pinningDone) {
      post({ threadId: Number(basename(readlinkSync('/proc/thread-self'))) });
      Atomics.wait(pinningDone, 0, 0);
    }
    const module = await load();
    const cluster = world && (await import('./mpi/cluster-communicator.js'));
    const [input] = await once(port, 'message');
    tuneForWork();
    const team = new ThreadCommunicator(meeting, rank);
    const comm = cluster ? new cluster.ClusterCommunicator(team, world) : team;
    const startedAt = performance.timeOrigin + performance.now();
    const result = await module.default(comm, input, (event) => post({ event }));
    post({
      startedAt,
      result,
      farResults: world ? gatherObjects(comm, result).slice(team.size) : [],
    });
  } catch (error) {
    post({ failure: packFailure(error) });
  }
}
