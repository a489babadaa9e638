import type { Communicator, Halo, HaloLink, NumberArray, PrefixSum } from './communicator.js';
import { MailboxHalo } from './mailbox-halo.js';
import { Pool } from './pool.js';
import { Post } from './post.js';
import { ReducingCommunicator } from './reducing-communicator.js';
import { ReductionTree, type Combine } from './reduction.js';
import { Patience } from './signal.js';
import { haloStarts } from './trays.js';

/** What a thread needs in order to join its team. It can be posted to a worker. */
export interface Meeting {
  readonly size: number;
  readonly hasOwnCore: boolean;
  readonly memory: WebAssembly.Memory;
  readonly treeLine: number;
  readonly postLine: number;
}

export function arrangeMeeting(size: number, cores: number): Meeting {
  const pool = Pool.forTeam(size);
  const treeLine = pool.take(ReductionTree.lines(size));
  const postLine = pool.take(Post.lines(size));
  return { size, hasOwnCore: size <= cores, memory: pool.memory, treeLine, postLine };
}

/** A communicator between the threads of one process, on Atomics alone. */
export class ThreadCommunicator extends ReducingCommunicator implements Communicator {
  readonly size: number;
  private readonly pool: Pool;
  readonly patience: Patience;
  private readonly tree: ReductionTree;
  private readonly post: Post;

  constructor(
    meeting: Meeting,
    readonly rank: number,
  ) {
    super();
    this.size = meeting.size;
    this.pool = new Pool(meeting.memory);
    this.patience = new Patience(meeting.hasOwnCore);
    this.tree = new ReductionTree(this.pool, meeting.treeLine, rank, this.size, this.patience);
    this.post = new Post(this.pool, meeting.postLine, rank, this.size);
  }

  reduce(values: Float64Array, combine: Combine): void {
    this.tree.reduce(values, combine);
  }

  prefixSum(local: number): PrefixSum {
    return this.tree.prefixSum(local);
  }

  send<T extends NumberArray>(
    outgoing: ReadonlyMap<number, T>,
    receive: (sender: number, values: T) => void,
  ): void {
    this.post.send(outgoing);
    this.barrier();
    for (const [sender, values] of this.post.collect()) receive(sender, values as T);
    this.barrier();
  }

  /** `starts` says where in the halo each link's items go, if not one after another. */
  connect(links: readonly HaloLink[], starts = haloStarts(links)): Halo {
    return new MailboxHalo(this, this.pool, this.patience, links, starts);
  }
}
