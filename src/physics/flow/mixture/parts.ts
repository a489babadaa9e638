import type { MixtureSettings } from '../../multiphase/schema.js';
import type { Flow } from '../flow.js';
import type { Gravity } from './gravity.js';
import type { MixturePhase } from './mixture-phase.js';
import type { Solids } from './solids.js';

/** What the forces on a mixture read of it. */
export interface MixtureParts extends Flow<MixtureSettings> {
  readonly phases: readonly MixturePhase[];
  /** Those that are not frozen. */
  readonly moving: readonly MixturePhase[];
  readonly solids?: Solids;
  readonly gravity: Gravity;
}
