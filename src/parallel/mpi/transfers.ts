import { sharedArray } from '../../support/shared-array.js';
import type { Patience } from '../signal.js';
import type { Mpi } from './library.js';

/** MPI cannot wake a sleeper, which therefore polls this often [ms]. */
const NAP = 0.01;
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
  private done = 0;

  constructor(
    private readonly mpi: Mpi,
    private readonly patience: Patience,
  ) {}

  send(contents: ArrayBufferView, process: number, tag: number): void {
    this.begin(this.mpi.send, contents, process, tag);
  }

  /** Without a `process`, from any. */
  receive(room: ArrayBufferView, process: number | undefined, tag: number): void {
    this.begin(this.mpi.receive, room, process ?? this.mpi.anySource, tag);
  }

  /** Polls, since a worker that is blocked inside MPI could not be terminated. */
  finish(): void {
    const { patience } = this;
    if (!this.isOver() && !patience.spin(this)) {
      while (!this.isOver()) Atomics.wait(bed, 0, 0, NAP);
      patience.woke();
    }
    this.open.length = this.done = 0;
  }

  isOver(): boolean {
    const { mpi, requests, open, isDone, status } = this;
    for (; this.done < open.length; this.done++) {
      mpi.test(requests[this.done], isDone, status);
      if (!isDone[0]) return false;
    }
    return true;
  }

  private begin(call: Mpi['send'], array: ArrayBufferView, process: number, tag: number): void {
    const { mpi, requests, open } = this;
    const request = (requests[open.length] ??= new Uint8Array(new ArrayBuffer(BYTES.request)));
    open.push(array);
    call(array, array.byteLength, mpi.byte, process, tag, mpi.world, request);
  }
}
