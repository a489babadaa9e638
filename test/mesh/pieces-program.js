// Makes each rank's piece of some meshes, as if every so many threads were a process.
import { buildPiece } from '#src/case/build-mesh';
import { readSlice } from '#src/formats/mesh-file';

export default (comm, { meshes, threads, partitioner }) =>
  meshes.map((settings) => {
    const reading = { notice() {}, expectCells() {} };
    const slice =
      settings.file &&
      readSlice(settings.file, reading, Math.floor(comm.rank / threads), comm.size / threads);
    const { piece } = buildPiece(comm, { settings, directory: '.', partitioner, threads, slice });
    return { ...piece, addressing: { ...piece.addressing, comm: undefined } };
  });
