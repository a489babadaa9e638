import { sharedArray } from '../../support/shared-array.js';
import type { Mpi } from './library.js';

/** A wait spins, then offers its core to any other thread between polls, and at last naps [ms]. */
const WAITING = { spin: 0.02, awake: 20, nap: 0.1 };
const POLLS_PER_CLOCK_READING = 8;
/** Room for an MPI_Request, and for an MPI_Status, in either interface. */
const BYTES = { request: 8, status: 64 };

const bed = sharedArray(Int32Array, 1);

/** Messages under way between processes. Their arrays are not to be touched until `finish`. */
export class Transfers {
  private readonly requests: Uint8Array[] = [];
  /** Keeps the arrays from the garbage collector. */
  private readonly open: ArrayBufferView[] = [];
  private readonly isDone = new Int32Array(new ArrayBuffer(4));
  private readonly status = new Uint8Array(new ArrayBuffer(BYTES.status));

  constructor(private readonly mpi: Mpi) {}

  send(contents: ArrayBufferView, process: number, tag: number): void {
    this.begin(this.mpi.send, contents, process, tag);
  }

  /** Without a `process`, from any. */
  receive(room: ArrayBufferView, process: number | undefined, tag: number): void {
    this.begin(this.mpi.receive, room, process ?? this.mpi.anySource, tag);
  }

  /** Polls, since a worker that is blocked inside MPI could not be terminated. */
  finish(): void {
    const { mpi, requests, open, isDone, status } = this;
    let since: number | undefined;
    for (let k = 0, polls = 0; k < open.length; k += isDone[0] ? 1 : 0) {
      mpi.test(requests[k], isDone, status);
      if (isDone[0] || ++polls % POLLS_PER_CLOCK_READING > 0) continue;
      const now = performance.now();
      const waited = now - (since ??= now);
      if (waited > WAITING.awake) Atomics.wait(bed, 0, 0, WAITING.nap);
      else if (waited > WAITING.spin) mpi.giveWay();
    }
    open.length = 0;
  }

  private begin(call: Mpi['send'], array: ArrayBufferView, process: number, tag: number): void {
    const { mpi, requests, open } = this;
    const request = (requests[open.length] ??= new Uint8Array(new ArrayBuffer(BYTES.request)));
    open.push(array);
    call(array, array.byteLength, mpi.byte, process, tag, mpi.world, request);
  }
}
