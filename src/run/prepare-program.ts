// What every member of a crew does: it makes and partitions the mesh.
import type { Communicator } from '../parallel/communicator.js';
import { ThreadCrew } from '../parallel/thread-crew.js';
import { loadAdvice } from '../support/huge-pages.js';
import { prepareMesh, type Prepared, type Request } from './prepare-mesh.js';

export type CrewRequest = Request & { readonly crewName: string };

/** That all members are at work, and later how many threads will solve. */
export type CrewNews = 'started' | { readonly threads: number };

/** Only rank 0 has a result. */
export function prelude(
  comm: Communicator,
  request: CrewRequest,
  report: (news: CrewNews) => void,
): Prepared | undefined {
  // MPI starts next, and some of its plug-ins sleep for 0.2 s while they hold the system's loader.
  if (request.demand.processes) loadAdvice();
  const crew = new ThreadCrew(comm, request.crewName);
  if (comm.rank === 0) report('started');
  const prepared = prepareMesh(crew, request, (threads) => report({ threads }));
  crew.close();
  return comm.rank === 0 ? { ...prepared, dividedSeconds: crew.dividedSeconds } : undefined;
}
