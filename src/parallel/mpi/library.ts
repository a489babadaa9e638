// The few functions of MPI that are used, in both binary interfaces: Open MPI's and MPICH's.
import { InputError } from '../../support/errors.js';
import {
  loadKoffi,
  type Address,
  type Koffi,
  type NativeCall,
  type SharedLibrary,
} from '../../support/native.js';

/** A handle is a pointer in Open MPI and an int in MPICH. Either travels in one register. */
const TRANSFER = 'void *, int, uintptr_t, int, int, uintptr_t, void *';
const DECLARATIONS = {
  start: 'int MPI_Init_thread(void *, void *, int, void *)',
  rank: 'int MPI_Comm_rank(uintptr_t, void *)',
  size: 'int MPI_Comm_size(uintptr_t, void *)',
  send: `int MPI_Isend(${TRANSFER})`,
  receive: `int MPI_Irecv(${TRANSFER})`,
  test: 'int MPI_Test(void *, void *, void *)',
  finish: 'int MPI_Finalize()',
  abort: 'int MPI_Abort(uintptr_t, int)',
};

interface Constants {
  readonly world: Address;
  readonly byte: Address;
  readonly anySource: number;
}

const RTLD_LAZY = 1;

const MPICH: Constants = { world: 0x44000000, byte: 0x4c00010d, anySource: -2 };

export type Mpi = Constants & Readonly<Record<keyof typeof DECLARATIONS, NativeCall>>;

function constantsOf(koffi: Koffi, library: SharedLibrary): Constants {
  const addressOf = (name: string): bigint => koffi.address(library.symbol(name));
  try {
    return {
      world: addressOf('ompi_mpi_comm_world'),
      byte: addressOf('ompi_mpi_byte'),
      anySource: -1,
    };
  } catch {
    return MPICH;
  }
}

/** Gives nothing if the system has no MPI of that name. */
export function loadMpi(name: string): Mpi | undefined {
  const koffi = loadKoffi();
  if (!koffi) {
    throw new InputError(
      '--mpi needs the optional package koffi, which is missing or does not load. ' +
        'Run "npm install koffi" where Haloflow is installed.',
    );
  }
  try {
    // Open MPI's plug-ins look for its symbols among the global ones.
    const library = koffi.load(name, { global: true });
    // Opened once more and never closed: its hooks on munmap would outlive it as the process exits.
    koffi.load(null).func('void *dlopen(const char *, int)')(name, RTLD_LAZY);
    const calls = Object.entries(DECLARATIONS).map(([key, text]) => [key, library.func(text)]);
    return { ...constantsOf(koffi, library), ...Object.fromEntries(calls) };
  } catch {
    return undefined;
  }
}
