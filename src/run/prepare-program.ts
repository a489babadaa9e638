// What every member of a crew does: it makes and partitions the mesh.
import type { Communicator } from '../parallel/communicator.js';
import { ThreadCrew } from '../parallel/thread-crew.js';
import { prepareMesh, type Prepared, type Request } from './prepare-mesh.js';

export type CrewRequest = Request & { readonly crewName: string };

/** Only rank 0 has a result. */
export default function prepare(
  comm: Communicator,
  request: CrewRequest,
  announce: (threads: number) => void,
): Prepared | undefined {
  const crew = new ThreadCrew(comm, request.crewName);
  const prepared = prepareMesh(crew, request, announce);
  crew.close();
  return comm.rank === 0 ? { ...prepared, dividedSeconds: crew.dividedSeconds } : undefined;
}
