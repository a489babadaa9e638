import type { AnyCaseInput } from '../case/schema.js';
import { Team } from '../parallel/team.js';
import type { Inspection, MeshFindings } from './check-program.js';
import { withCase, withMesh } from './prepare.js';
import type { CheckOptions, CheckReport } from './types.js';

/** Finds what a run would refuse before its first step, and describes the mesh. Writes nothing. */
export function check(
  source: string | AnyCaseInput,
  options: CheckOptions = {},
): Promise<CheckReport> {
  const program = new URL('check-program.js', import.meta.url);
  const hire = (size: number): Team<Inspection, MeshFindings> => new Team(program, { size });
  return withCase(source, options, (loaded) =>
    withMesh(loaded, options, hire, async ({ layout, memoryBytes, notices, order }, team) => {
      const [found] = await team.run(
        { settings: loaded.settings, order },
        { signal: options.signal },
      );
      return { ...layout, ...found, memoryBytes, notices: [...notices, ...found.notices] };
    }),
  );
}
