// Each rank's part in measuring what the machine can do with a number of threads.
import { sum } from 'd3-array';
import { hostname } from 'node:os';
import { DOUBLE } from '../../kernels/kernels.js';
import type { Communicator } from '../../parallel/communicator.js';
import { gatherAll } from '../../parallel/gather-all.js';
import { checksumOf } from '../../support/checksum.js';
import { countFrom } from '../../support/count-from.js';
import { median } from '../medians.js';
import { newTriad, timeTeam, waitingShare } from '../triad.js';

export interface LimitsInput {
  /** For each rank. */
  readonly triadBytes: number;
  /** Those of the solve whose limits these are. */
  readonly seconds: number;
  readonly reductions: number;
}

export interface Limits {
  /** The whole team's triad, on arrays far larger than the caches [bytes/s]. */
  readonly memoryRate: number;
  /** The same on arrays that stay in each core's own cache [bytes/s]. */
  readonly cacheRate: number;
  /** The share of their time that ranks wait when all do the same work, and meet as often as in the solve. */
  readonly idleShare: number;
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
/** Other load comes and goes in spells of up to a second, so a shorter sample says little [s]. */
const LONGEST_SAMPLE = 2;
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

const sampleSeconds = (solve: LimitsInput): number => Math.min(solve.seconds, LONGEST_SAMPLE);

/** A long solve meets both slow spells and fast, so it is set against a mean over several. */
function triadRate(comm: Communicator, solve: LimitsInput, bytes: number, calls: number): number {
  const triad = newTriad(bytes, DOUBLE);
  const brief = typicalSeconds(comm, triad.pass, calls);
  const passes = Math.floor(sampleSeconds(solve) / brief);
  const seconds = passes > PASSES.least * calls ? timeTeam(comm, triad.pass, passes) : brief;
  return comm.sum(triad.bytes) / seconds;
}

/** The work is in each core's own cache, so only the cores' speeds and the meetings make ranks wait. */
function idleShareOf(comm: Communicator, solve: LimitsInput, cacheRate: number): number {
  if (comm.size === 1) return 0;
  const triad = newTriad(CACHED_BYTES, DOUBLE);
  const seconds = sampleSeconds(solve);
  const stretch = Math.min(solve.seconds / solve.reductions, seconds);
  const passes = Math.ceil((stretch * cacheRate) / (comm.size * triad.bytes));
  const work = (): void => {
    for (let pass = 0; pass < passes; pass++) triad.pass();
  };
  return waitingShare(comm, work, seconds);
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

export default function measureLimits(comm: Communicator, input: LimitsInput): Limits {
  const memoryRate = triadRate(comm, input, input.triadBytes, 1);
  const cacheRate = triadRate(comm, input, CACHED_BYTES, 2000);
  const idleShare = idleShareOf(comm, input, cacheRate);
  const reductionSeconds = typicalSeconds(comm, () => comm.sum(1), 500, EXCHANGE_SECONDS);
  const long = messageTime(comm, LONG_MESSAGE, 100);
  const messageSeconds = messageTime(comm, 1, 500);
  const byteSeconds = Math.max(0, long - messageSeconds) / (8 * LONG_MESSAGE);
  const machines = new Set(gatherAll(comm, [checksumOf([Buffer.from(hostname())])])).size;
  return {
    memoryRate,
    cacheRate,
    idleShare,
    reductionSeconds,
    messageSeconds,
    byteSeconds,
    machines,
  };
}
