// Rank programs for the tests, chosen by name.
import { readFileSync } from 'node:fs';
import { deliver } from '#src/parallel/communicator';
import { timeTeam } from '#src/study/triad';

const nap = new Int32Array(new SharedArrayBuffer(4));

/** Sleeps or spins now and then, differently on each rank. */
function dawdler(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    if (state % 41 === 0) Atomics.wait(nap, 0, 0, (state % 100) / 100);
    const until = performance.now() + (state % 7 === 0 ? (state % 50) / 1000 : 0);
    while (performance.now() < until);
  };
}

const programs = {
  /** Every value names its round, sender and place, so a stale or torn one cannot pass. */
  stress(comm, { rounds, reduceEvery }) {
    const { rank, size } = comm;
    const dawdle = dawdler(1234 + 99 * rank);
    const others = [...new Set([1, 2, size - 2, size - 1].map((step) => (rank + step) % size))];
    const neighbours = others.filter((other) => other !== rank && other >= 0);
    // Single items, and then a long stretch.
    const itemAt = (i) => i + Math.min(i, 20);
    const sentTo = (receiver) => Int32Array.from({ length: 110 + receiver }, (_, i) => itemAt(i));
    const receiveCount = sentTo(rank).length;
    const halo = comm.connect(
      neighbours.map((other) => ({ rank: other, send: sentTo(other), receiveCount })),
    );
    const valueOf = (round, sender, place) => (round % 100) * 1e5 + sender * 1e3 + place;
    const tally = { checked: 0, wrong: 0 };
    const compare = (found, expected) => {
      tally.checked++;
      if (found !== expected) tally.wrong++;
    };

    for (let round = 1; round <= rounds; round++) {
      const width = 1 + (round % 3);
      const Type = [Float32Array, Float64Array, Int32Array, Float64Array][round % 4];
      const owned = Type.from({ length: 600 }, (_, i) => valueOf(round, rank, i));
      const received = new Type(width * receiveCount * neighbours.length);
      dawdle();
      halo.begin(owned, width);
      dawdle();
      halo.end(received, width);
      received.forEach((value, k) => {
        const item = Math.floor(k / width);
        const place = itemAt(item % receiveCount) * width + (k % width);
        compare(value, valueOf(round, neighbours[Math.floor(item / receiveCount)], place));
      });
      if (round % reduceEvery !== 0) continue;

      const sums = Float64Array.from({ length: 1 + (round % 70) }, (_, i) => round * rank + i);
      comm.sumEach(sums);
      sums.forEach((sum, i) => compare(sum, (round * size * (size - 1)) / 2 + i * size));
      dawdle();
      compare(comm.max(round + rank), round + size - 1);
      compare(comm.min(round + rank), round);
      if (round % 5 === 0) halo.close(); // It reopens, in the same memory, at the next exchange.
    }
    return tally;
  },

  /** Sums whose bits depend on the order of addition. */
  illConditionedSums(comm, { seed }) {
    const dawdle = dawdler(seed + comm.rank);
    return Array.from({ length: 200 }, (_, k) => {
      dawdle();
      return comm.sum(Math.sin(k + comm.rank) * 10 ** ((k * comm.rank) % 17));
    });
  },

  /** Rank r gives round + r², so the sums have a closed form. */
  prefixSums(comm) {
    const dawdle = dawdler(7 + comm.rank);
    return Array.from({ length: 50 }, (_, round) => {
      dawdle();
      return comm.prefixSum(round + comm.rank ** 2);
    });
  },

  /** The lines of the pool that are taken after each of a series of halos has come and gone. */
  closedHalos(comm) {
    const links = [{ rank: 1 - comm.rank, send: new Int32Array(1000), receiveCount: 1000 }];
    return Array.from({ length: 5 }, () => {
      const halo = comm.connect(links);
      halo.begin(new Float64Array(1));
      halo.end(new Float64Array(1000));
      halo.close();
      const taken = new Int32Array(comm.pool.memory.buffer)[0];
      comm.barrier();
      return taken;
    });
  },

  parcels(comm) {
    const sizes = [3, 500_000, 0];
    return sizes.map((length) => {
      const receivers = Array.from({ length: comm.rank }, (_, other) => other);
      const parcel = (other) => new Float32Array(length).fill(10 * comm.rank + other);
      const received = deliver(comm, new Map(receivers.map((other) => [other, parcel(other)])));
      return [...received].map(([sender, values]) => [sender, values.length, values.at(-1)]);
    });
  },

  /** Each rank's clocks stand still, at a time of its own, but for its one call of the work. */
  timedApart(comm) {
    let seconds = 1000 * comm.rank;
    performance.now = () => 1000 * seconds;
    process.hrtime.bigint = () => BigInt(1e9 * seconds);
    return timeTeam(comm, () => (seconds += 1 + comm.rank));
  },

  several: (comm, input) => input.programs.map((own) => programs[own.name](comm, own)),

  affinity: () =>
    /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync('/proc/thread-self/status', 'utf8'))[1],

  fail(comm, { how }, report) {
    comm.barrier();
    if (comm.rank === 1 && how === 'throw') throw new TypeError('boom');
    if (comm.rank === 1 && how === 'exit') process.exit(7);
    if (comm.rank === 0) report('waiting');
    for (;;) comm.barrier();
  },
};

export default (comm, input, report) => programs[input.name](comm, input, report);
