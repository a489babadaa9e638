import { writeVtuTemplate } from '#src/formats/vtu';
import { findCellFaces } from '#src/mesh/cell-faces';
import { pieceOf } from '../support/pieces.js';

export default (comm, { path, mesh, arrays }) => {
  const piece = pieceOf(comm, mesh);
  return writeVtuTemplate(path, piece, findCellFaces(piece), arrays);
};
