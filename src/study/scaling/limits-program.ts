// Each rank's part in measuring what the machine can do with a number of threads.
import { hostname } from 'node:os';
import { checksumOf } from '../../formats/checkpoint.js';
import { DOUBLE } from '../../kernels/kernels.js';
import type { Communicator } from '../../parallel/communicator.js';
import { gatherAll } from '../../parallel/gather-all.js';
import { countFrom } from '../../support/count-from.js';
import { median, sum } from '../statistics.js';
import { newTriad, timeTeam } from '../triad.js';

export interface Limits {
  /** The whole team's triad, on arrays far larger than the caches [bytes/s]. */
  readonly memoryRate: number;
  /** The same on arrays that stay in each core's own cache [bytes/s]. */
  readonly cacheRate: number;
  /** For one sum over all ranks. */
  readonly reductionSeconds: number;
  /** For a rank to send one message and receive one, and for each byte in them. */
  readonly messageSeconds: number;
  readonly byteSeconds: number;
  /** How many the ranks are on. */
  readonly machines: number;
}

const PASSES = { least: 9, most: 101 };
/** Compiling the code of an exchange slows a dozen passes up to a hundredfold. This outlasts it [s]. */
const EXCHANGE_SECONDS = 0.3;
const CACHED_BYTES = 96 * 1024;
const LONG_MESSAGE = 4096;

/** The median of a few passes, or of as many more as fit into `allowance` seconds. */
function typicalSeconds(
  comm: Communicator,
  work: () => void,
  calls: number,
  allowance = 0,
): number {
  const times: number[] = [];
  const hasTime = (): boolean => times.length < PASSES.most && calls * sum(times) < allowance;
  while (times.length < PASSES.least || hasTime()) times.push(timeTeam(comm, work, calls));
  return median(times);
}

function triadRate(comm: Communicator, bytes: number, calls: number): number {
  const triad = newTriad(bytes, DOUBLE);
  return comm.sum(triad.bytes) / typicalSeconds(comm, triad.pass, calls);
}

/** Each rank swaps messages of `length` numbers with the ranks before and after it. */
function messageTime(comm: Communicator, length: number, calls: number): number {
  const { rank, size } = comm;
  const ranks = [rank - 1, rank + 1].filter((other) => other >= 0 && other < size);
  const send = countFrom(0, length);
  const halo = comm.connect(ranks.map((other) => ({ rank: other, send, receiveCount: length })));
  const [owned, received] = [new Float64Array(length), new Float64Array(2 * length)];
  const exchange = (): void => {
    halo.begin(owned);
    halo.end(received);
  };
  return (
    typicalSeconds(comm, exchange, calls, EXCHANGE_SECONDS) / Math.max(1, comm.max(ranks.length))
  );
}

export default function measureLimits(comm: Communicator, triadBytes: number): Limits {
  const memoryRate = triadRate(comm, triadBytes, 1);
  const cacheRate = triadRate(comm, CACHED_BYTES, 2000);
  const reductionSeconds = typicalSeconds(comm, () => comm.sum(1), 500, EXCHANGE_SECONDS);
  const [long, short] = [messageTime(comm, LONG_MESSAGE, 100), messageTime(comm, 1, 500)];
  const byteSeconds = Math.max(0, long - short) / (8 * LONG_MESSAGE);
  const machines = new Set(gatherAll(comm, [checksumOf([Buffer.from(hostname())])])).size;
  return { memoryRate, cacheRate, reductionSeconds, messageSeconds: short, byteSeconds, machines };
}
