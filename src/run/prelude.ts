import type { RankProgram } from '../parallel/team.js';
import type { Prepared } from './prepare-mesh.js';
import type { CrewNews, CrewRequest } from './prepare-program.js';

/** Lets a team make its own mesh. Every program that `withMesh` hires a team for exports this. */
export const prelude: RankProgram<CrewRequest, Prepared | undefined, CrewNews> = async (...given) =>
  (await import('./prepare-program.js')).prelude(...given);
