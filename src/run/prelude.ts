import type { RankProgram } from '../parallel/team.js';
import { collectGarbage } from '../support/garbage.js';
import type { Prepared } from './prepare-mesh.js';
import type { CrewNews, CrewRequest } from './prepare-program.js';

/** Lets a team make its own mesh. Every program that `withMesh` hires a team for exports this. */
export const prelude: RankProgram<CrewRequest, Prepared | undefined, CrewNews> = async (
  ...given
) => {
  const prepared = (await import('./prepare-program.js')).default(...given);
  collectGarbage();
  return prepared;
};
