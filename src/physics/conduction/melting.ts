// Latent heat, taken up evenly over a range of temperature.
import type { Quantity } from '../../expression/quantity.js';
import type { MeltingSetting } from './schema.js';

/** A substance that melts at one temperature does so over this share of it, or of 1 K. */
const NARROWEST = 1e-6;

function rangeOf({
  range: [solidus, liquidus],
}: MeltingSetting): [solidus: number, liquidus: number] {
  return [solidus, Math.max(liquidus, solidus + NARROWEST * Math.max(1, Math.abs(solidus)))];
}

export function liquidFraction(melting: MeltingSetting, T: number): number {
  const [solidus, liquidus] = rangeOf(melting);
  return Math.min(1, Math.max(0, (T - solidus) / (liquidus - solidus)));
}

/** c + L / (T_liquidus − T_solidus) inside the range, and c outside it [J/(kg K)]. */
export function apparentHeat(c: Quantity, melting: MeltingSetting): Quantity {
  const [solidus, liquidus] = rangeOf(melting);
  const latent = melting.latentHeat / (liquidus - solidus);
  return {
    ...c,
    variesWithField: true,
    at: (x, y, z, t, T = NaN) => c.at(x, y, z, t, T) + (solidus < T && T < liquidus ? latent : 0),
    enclose(box) {
      const { low, high, mayJump } = c.enclose(box);
      const isInside = solidus < box.T.low && box.T.high < liquidus;
      const touches = solidus < box.T.high && box.T.low < liquidus;
      return {
        low: low + (isInside ? latent : 0),
        high: high + (touches ? latent : 0),
        mayJump: mayJump || (touches && !isInside),
      };
    },
  };
}
