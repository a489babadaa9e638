import type { TurbulenceSetting } from '../../flow/turbulence/schema.js';
import { kEpsilon } from './k-epsilon.js';
import { kOmegaSST } from './k-omega-sst.js';
import type { MeanFlow, TurbulenceModel } from './model.js';
import { spalartAllmaras } from './spalart-allmaras.js';

export const turbulenceTable: Record<
  TurbulenceSetting['model'],
  (flow: MeanFlow) => TurbulenceModel
> = {
  kOmegaSST,
  kEpsilon,
  spalartAllmaras,
};
