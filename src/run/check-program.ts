// What every rank does in a check: all of a run's set-up, and nothing more.
import { buildPiece, type MeshOrder } from '../case/build-mesh.js';
import type { Case } from '../case/schema.js';
import { ofWholeBody, measureQuality } from '../mesh/quality.js';
import type { Communicator } from '../parallel/communicator.js';
import { loadPhysics } from '../physics/table.js';
import { shareOf, setUp } from './set-up.js';
import type { CheckReport } from './types.js';

export interface Inspection {
  readonly settings: Case;
  readonly order: MeshOrder;
}

export type MeshFindings = Pick<
  CheckReport,
  'partitioner' | 'faces' | 'patches' | 'quality' | 'notices' | 'characteristics'
>;

export default async function inspect(
  comm: Communicator,
  { settings, order }: Inspection,
): Promise<MeshFindings> {
  const physics = await loadPhysics(settings);
  const { piece, partitioner, notice } = buildPiece(comm, order);
  const { whole } = piece.addressing;
  const share = shareOf(piece, physics, settings);
  const quality = ofWholeBody(measureQuality(share.mesh), piece);
  const { model } = setUp(share, physics, settings);
  const characteristics = model.characteristics?.();
  model.checkValues(settings.time?.end ?? 0);
  const patches = piece.patches.flatMap(({ name, kind }, k) =>
    kind === 'empty' || kind === 'wedge' ? [] : { name, faces: whole.patches[k].count },
  );
  return {
    partitioner,
    faces: whole.faces,
    patches,
    quality,
    notices: notice ? [notice] : [],
    ...(characteristics && { characteristics }),
  };
}
