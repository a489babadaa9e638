import { Gather } from '../parallel/gather.js';
import type { Transform, MeshPiece } from './mesh.js';

/** A halo cell that is a copy of a cell across a periodic boundary, moved to this side. */
export interface Image {
  readonly cell: number;
  readonly transform: Transform;
}

/** One rank's periodic faces. Each becomes an inner face with a halo cell of its own. */
export class PeriodicFaces {
  /** This rank's faces, by the rank that holds their partners, which may be this one. */
  readonly byRank = new Map<number, number[]>();
  readonly imageAcross = new Map<number, number>();
  readonly images: Image[] = [];
  /** This rank's face for each face across the boundary, which goes by its number in the whole mesh. */
  private readonly partners = new Map<number, { face: number; transform: Transform }>();

  /** Collective. */
  constructor({ patches, addressing: { comm, faces, whole } }: MeshPiece) {
    if (patches.every(({ partner }) => !partner)) return;
    patches.forEach(({ start, count, partner }, index) => {
      if (!partner) return;
      const far = whole.patches[patches.findIndex(({ name }) => name === partner.name)];
      for (let face = start; face < start + count; face++) {
        const farFace = far.start + faces[face] - whole.patches[index].start;
        this.partners.set(farFace, { face, transform: partner.transform });
      }
    });
    const own = Array.from(this.partners.values(), ({ face }) => face);
    const onBoundary = (numbers: Iterable<number>): Gather =>
      new Gather(
        comm,
        Float64Array.from(numbers, (face) => face - whole.innerFaces),
        whole.faces - whole.innerFaces,
      );
    const ranks = new Float64Array(own.length).fill(comm.rank);
    const { values: slab } = onBoundary(own.map((face) => faces[face])).collect([ranks]);
    onBoundary(this.partners.keys()).distribute(ranks, slab);
    own.forEach(
      (face, k) => this.byRank.get(ranks[k])?.push(face) ?? this.byRank.set(ranks[k], [face]),
    );
  }

  /** Notes that halo cell `cell` holds the owner of `farFace`. */
  addImage(farFace: number, cell: number): void {
    const partner = this.partners.get(farFace);
    if (!partner) throw new Error(`Periodic face ${farFace} has no partner on this rank.`);
    this.imageAcross.set(partner.face, cell);
    this.images.push({ cell, transform: partner.transform });
  }
}
