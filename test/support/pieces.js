// Meshes as tests want them. Workers load this too, so it is JavaScript.
import { distributeSlices } from '#src/mesh/distribute';
import { wholeBlockMesh } from '#src/mesh/generators/block-mesh';
import { generateMesh } from '#src/mesh/generators/generate';
import { asSlice } from '#src/mesh/slices/slice';
import { Subdomain } from '#src/mesh/subdomain';

export const boxMesh = (box) => generateMesh({ box });
export const sphereMesh = (sphere) => generateMesh({ sphere });
export const blockMesh = (blocks, patches, dimensions) =>
  wholeBlockMesh({ blocks, patches, dimensions });

/** This rank's piece of a whole mesh. Collective. */
export const pieceOf = (comm, mesh) =>
  distributeSlices(comm, comm.rank === 0 ? asSlice(mesh) : undefined, 'metis').piece;

export const subdomainOf = (comm, mesh) => new Subdomain(pieceOf(comm, mesh));
