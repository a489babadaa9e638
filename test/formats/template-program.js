import { writeVtuTemplate } from '#src/formats/vtu';

export default (comm, { path, mesh, cellFaces, arrays }) =>
  writeVtuTemplate(path, mesh, cellFaces, arrays, comm);
