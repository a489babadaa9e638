// What each process of an MPI test runs: rank programs of programs.js, and cases.
import { run } from '#src/index';
import { inWorld } from '#src/parallel/mpi/world';
import { runTeam } from '#src/parallel/team';

const { threads, programs, cases } = JSON.parse(process.argv[2]);
await inWorld(true, async (launch) => {
  const program = new URL('programs.js', import.meta.url);
  const results = await runTeam(program, { name: 'several', programs }, { size: threads, launch });
  for (const { file, ...options } of cases) await run(file, { ...options, threads, mpi: true });
  if (launch.join().process === 0) console.log(JSON.stringify(results));
});
