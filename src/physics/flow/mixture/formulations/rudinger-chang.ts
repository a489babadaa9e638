import { onFaces } from '../../../../fv/fields/formulas.js';
import { type Formulation, secondIsContinuous, INVERSION, PRESSURE } from './formulation.js';

/** In the set of Rudinger and Chang, the whole pressure gradient acts on the continuous phase. The other has no buoyancy. */
export const rudingerChang: Formulation = {
  isBuoyant: false,

  adapt([first, second], state) {
    second.space[PRESSURE] = secondIsContinuous(state);
    first.space[PRESSURE] = 1 - second.space[PRESSURE];
  },

  create({ members: [k, l], second }, { mesh, faces }) {
    const shares = [faces.newArray(), faces.newArray()];
    return {
      pressureShares: shares,
      update: () =>
        onFaces(
          mesh,
        )`${shares[l]} = min(1, max(0, 0.5 + (${second.faceFraction} - 0.5) / ${INVERSION}));
          ${shares[k]} = 1 - ${shares[l]}`,
    };
  },
};
