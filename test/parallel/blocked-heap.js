// Joins MPI with a mapping right beyond the heap, where V8 at times puts its code.
import { inWorld } from '#src/parallel/mpi/world';
import { loadKoffi } from '#src/support/native';

const PAGE = 4096;
const PRIVATE_ANONYMOUS_IF_FREE = 0x100022;
const system = loadKoffi().load(null);
const heapEnd = system.func('intptr_t sbrk(intptr_t)');
const map = system.func('intptr_t mmap(intptr_t, size_t, int, int, int, intptr_t)');

const before = Number(heapEnd(0));
map(Math.ceil(before / PAGE) * PAGE, PAGE, 0, PRIVATE_ANONYMOUS_IF_FREE, -1, 0);
await inWorld(true, async (launch) => launch.join());
console.log(before - Number(heapEnd(0)) === PAGE ? 'lost a page' : 'whole');
