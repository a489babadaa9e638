// Preloaded into every thread: rank 1 dies in the middle of the solve.
const { workerData } = process.getBuiltinModule('node:worker_threads');

if (workerData?.rank === 1) {
  const add = Atomics.add;
  let calls = 0;
  Atomics.add = (...values) => (++calls > 500 ? process.exit(9) : add(...values));
}
