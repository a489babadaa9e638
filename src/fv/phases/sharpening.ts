// What keeps an interface sharp where a heavy phase lies under a light one. Both keep the sum of the
// fluxes, and take from a cell in proportion to what it has.
import { allocate } from '../../kernels/arena.js';
import { evaluate } from '../../kernels/formula.js';
import type { Sides } from './sided-values.js';

/** Both arrays are positive where a face's owner is the upper cell. */
export interface Sharpening {
  readonly members: readonly [heavy: number, light: number];
  /** Their size is 1 on the faces of the interface, and 0 away from it. */
  readonly shares: Float64Array;
  /** The flux with which the phases change places [m³/s]. */
  readonly fluxes: Float64Array;
}

/**
 * New sides, in which what rises from a cell is what lies in its upper half. That is the light phase,
 * until the heavy one fills more than half of the cell (Hirt and Nichols 1981).
 */
export function layDown(
  sides: readonly Sides[],
  { members: [k, l], shares }: Sharpening,
): readonly Sides[] {
  const [heavy, light] = [sides[k], sides[l]];
  const { length } = heavy.forward;
  const [laid, raised] = [heavy, light].map(({ inside }) => ({
    forward: allocate(Float64Array, length),
    backward: allocate(Float64Array, length),
    inside,
  }));
  for (const [lower, upper, sign] of [
    ['backward', 'forward', 1],
    ['forward', 'backward', -1],
  ] as const)
    evaluate(
      length,
    )`${raised[lower]} = max(0, ${sign} * ${shares}) * max(0, min(${heavy[lower]} - ${heavy[upper]}, ${light[lower]}));
      ${laid[lower]} = ${heavy[lower]} - ${raised[lower]};
      ${raised[lower]} += ${light[lower]}`;
  return sides.with(k, laid).with(l, raised);
}

/** Moves the heavy phase down and the light one up, by the lesser of the two that lie on the wrong side. */
export function unmix(
  out: readonly Float64Array[],
  sides: readonly Sides[],
  { members: [k, l], fluxes }: Sharpening,
): void {
  const [heavy, light] = [sides[k], sides[l]];
  const moved = allocate(Float64Array, heavy.forward.length);
  evaluate(moved.length)`${moved} = max(${fluxes}, 0) * min(${heavy.forward}, ${light.backward})
      + min(${fluxes}, 0) * min(${heavy.backward}, ${light.forward});
    ${out[k]} += ${moved}; ${out[l]} -= ${moved}`;
}
