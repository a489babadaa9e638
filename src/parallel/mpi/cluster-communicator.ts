import { accounts, Doing } from '../../support/accounts.js';
import { InputError } from '../../support/errors.js';
import type { Communicator, Halo, HaloLink, NumberArray, PrefixSum } from '../communicator.js';
import { typeOf, TYPES } from '../post.js';
import { ReducingCommunicator } from '../reducing-communicator.js';
import { add, type Combine } from '../reduction.js';
import type { ThreadCommunicator } from '../thread-communicator.js';
import { haloStarts } from '../trays.js';
import { Addresses, Kind } from './addresses.js';
import { ClusterHalo } from './cluster-halo.js';
import { loadMpi, type Mpi } from './library.js';
import { ProcessReduction } from './process-reduction.js';
import { Transfers } from './transfers.js';
import type { World } from './world.js';

/** A communicator between the threads of many processes: Atomics within each, and MPI between. */
export class ClusterCommunicator extends ReducingCommunicator implements Communicator {
  readonly rank: number;
  readonly size: number;
  private readonly mpi: Mpi;
  private readonly addresses: Addresses;
  private readonly reduction: ProcessReduction;
  /** For the parcels of one `send`. Fresh memory would cost a page fault every 4 kB. */
  private readonly rooms: ArrayBuffer[] = [];

  /** Collective. */
  constructor(
    private readonly team: ThreadCommunicator,
    private readonly world: World,
  ) {
    super();
    this.rank = world.process * team.size + team.rank;
    this.size = world.processes * team.size;
    this.mpi = loadMpi(world.library) as Mpi;
    this.addresses = new Addresses(team.size);
    this.reduction = new ProcessReduction(world, this.newTransfers());
    if (team.size > 1 && !world.isThreaded)
      throw new InputError(
        `${world.library} serves only one thread of a process. Use --threads 1.`,
      );
    if (this.max(team.size) !== this.min(team.size))
      throw new InputError(
        'The processes have different thread counts. Give all the same --threads.',
      );
  }

  reduce(values: Float64Array, combine: Combine): void {
    const outer = accounts.begin(Doing.reductionWait);
    const { counts } = accounts;
    const { reductions } = counts;
    this.team.reduce(values, combine);
    // The first thread's result spreads by a second pass, which the others' values cannot sway.
    if (this.team.rank === 0)
      accounts.raiseSlowest(this.reduction.reduce(values, combine, accounts.slowestBytes));
    else if (combine === add) values.fill(0);
    this.team.reduce(values, combine);
    counts.reductions = reductions + 1;
    accounts.resume(outer);
  }

  prefixSum(local: number): PrefixSum {
    const { process, processes } = this.world;
    const sums = new Float64Array(processes);
    sums[process] = local;
    this.sumEach(sums);
    const before = sums.subarray(0, process).reduce(add, 0) + this.team.prefixSum(local).before;
    return { before, total: sums.reduce(add) };
  }

  send<T extends NumberArray>(
    outgoing: ReadonlyMap<number, T>,
    receive: (sender: number, values: T) => void,
  ): void {
    const { addresses, rank, team } = this;
    const parcels = [...outgoing];
    const near = parcels.flatMap(([to, values]) =>
      this.isNear(to) ? [[addresses.threadOf(to), values] as const] : [],
    );
    const far = this.sendFar(parcels.filter(([to]) => !this.isNear(to)));
    for (const [sender, values] of far) if (sender < rank) receive(sender, values as T);
    team.send(new Map(near), (thread, values) => receive(rank - team.rank + thread, values));
    for (const [sender, values] of far) if (sender > rank) receive(sender, values as T);
  }

  connect(links: readonly HaloLink[]): Halo {
    const { addresses, rank } = this;
    const starts = haloStarts(links);
    const placed = links.map((link, k) => ({ ...link, start: starts[k] }));
    const near = placed.filter((link) => this.isNear(link.rank));
    const mailboxes = this.team.connect(
      near.map((link) => ({ ...link, rank: addresses.threadOf(link.rank) })),
      Int32Array.from(near, ({ start }) => start),
    );
    const far = placed
      .filter((link) => !this.isNear(link.rank))
      .map((link) => ({
        ...link,
        process: addresses.processOf(link.rank),
        tags: {
          out: addresses.tag(Kind.halo, rank, link.rank),
          in: addresses.tag(Kind.halo, link.rank, rank),
        },
      }));
    return new ClusterHalo(mailboxes, far, this.newTransfers());
  }

  private newTransfers(): Transfers {
    return new Transfers(this.mpi, this.team.patience);
  }

  private isNear(rank: number): boolean {
    return this.addresses.processOf(rank) === this.world.process;
  }

  /** A sum tells each rank how many parcels to expect, and a label goes ahead of each. */
  private sendFar(parcels: readonly [number, NumberArray][]): [number, NumberArray][] {
    const { addresses, rank, rooms } = this;
    const expected = new Float64Array(this.size);
    for (const [to] of parcels) expected[to] = 1;
    this.sumEach(expected);

    const [outgoing, incoming] = [this.newTransfers(), this.newTransfers()];
    for (const [to, values] of parcels) {
      const label = Int32Array.of(rank, typeOf(values), values.length);
      outgoing.send(label, addresses.processOf(to), addresses.tag(Kind.label, 0, to));
      outgoing.send(values, addresses.processOf(to), addresses.tag(Kind.parcel, rank, to));
    }
    const received = Array.from({ length: expected[rank] }, (_, k): [number, NumberArray] => {
      const label = new Int32Array(3);
      incoming.receive(label, undefined, addresses.tag(Kind.label, 0, rank));
      incoming.finish();
      const [sender, type, length] = label;
      const bytes = length * TYPES[type].BYTES_PER_ELEMENT;
      if (!(rooms[k]?.byteLength >= bytes)) rooms[k] = new ArrayBuffer(bytes);
      const values = new TYPES[type](rooms[k], 0, length);
      incoming.receive(
        values,
        addresses.processOf(sender),
        addresses.tag(Kind.parcel, sender, rank),
      );
      return [sender, values];
    });
    incoming.finish();
    outgoing.finish();
    return received.sort(([a], [b]) => a - b);
  }
}
