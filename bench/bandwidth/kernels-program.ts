// Each rank's part in the profile of a case: it solves the case with a clock on every kernel.
import type { Case } from '../../src/case/schema.js';
import { peakBytes } from '../../src/kernels/arena.js';
import { DOUBLE, SINGLE } from '../../src/kernels/kernels.js';
import { buildPiece, type MeshOrder } from '../../src/case/build-mesh.js';
import type { Communicator } from '../../src/parallel/communicator.js';
import { loadPhysics } from '../../src/physics/table.js';
import { setUp, shareOf } from '../../src/run/set-up.js';
import { median } from '../../src/study/medians.js';
import { newTriad, timeTeam } from '../../src/study/triad.js';
import { accounts } from '../../src/support/accounts.js';
import type { Traffic } from './traffic.js';

export interface Profile {
  readonly seconds: number;
  readonly kernels: Map<string, Traffic>;
  /** One pass over as much memory as the rank's solve takes. */
  readonly triad: Traffic;
}

type Kernel = (...values: unknown[]) => number;

/** Both precisions of a kernel count together. */
function clockKernels(): Map<string, Traffic> {
  const totals = new Map<string, Traffic>();
  for (const { kernels } of [DOUBLE, SINGLE]) {
    for (const [name, kernel] of Object.entries(kernels) as [string, Kernel][]) {
      const total = totals.get(name) ?? { bytes: 0, seconds: 0 };
      totals.set(name, total);
      Reflect.set(kernels, name, (...values: unknown[]) => {
        const [start, before] = [performance.now(), accounts.counts.kernelBytes];
        const result = kernel(...values);
        total.seconds += (performance.now() - start) / 1000;
        total.bytes += accounts.counts.kernelBytes - before;
        return result;
      });
    }
  }
  return totals;
}

export default async function profile(
  comm: Communicator,
  { settings, order }: { settings: Case; order: MeshOrder },
): Promise<Profile> {
  const physics = await loadPhysics(settings);
  const { model } = setUp(
    shareOf(buildPiece(comm, order).piece, physics, settings),
    physics,
    settings,
  );
  const totals = clockKernels();
  const seconds = timeTeam(comm, () => {
    const { stepper } = model;
    if (!stepper || !settings.time) return model.steady?.solve(() => true);
    while (stepper.now.end < settings.time.end) stepper.advance();
  });
  const kernels = structuredClone(totals);
  const { bytes, pass } = newTriad(peakBytes(), DOUBLE);
  const passes = Array.from({ length: 21 }, () => timeTeam(comm, pass));
  return { seconds, kernels, triad: { bytes, seconds: median(passes) } };
}
