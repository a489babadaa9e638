import type { CaseInput } from '../case/schema.js';
import { ofWholeBody, type MeshQuality } from '../mesh/quality.js';
import { runTeam } from '../parallel/team.js';
import type { Inspection } from './check-program.js';
import { prepareMesh, withCase } from './prepare.js';
import type { CheckOptions, CheckReport } from './types.js';

/** Finds what a run would refuse before its first step, and describes the mesh. Writes nothing. */
export function check(
  source: string | CaseInput,
  options: CheckOptions = {},
): Promise<CheckReport> {
  return withCase(source, options, async (loaded) => {
    const { settings } = loaded;
    const { layout, memoryBytes, notices, take } = await prepareMesh(loaded, options);
    const decomposition = take();
    const [quality] = await runTeam<Inspection, MeshQuality>(
      new URL('check-program.js', import.meta.url),
      { settings, decomposition },
      { size: layout.threads, signal: options.signal },
    );
    const { owner, patches } = decomposition.mesh;
    const open = patches.filter((patch) => patch.kind !== 'empty' && patch.kind !== 'wedge');
    return {
      ...layout,
      faces: owner.length,
      patches: open.map(({ name, count }) => ({ name, faces: count })),
      quality: ofWholeBody(quality, decomposition.mesh),
      memoryBytes,
      notices,
    };
  });
}
