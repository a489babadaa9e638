// The pressure of grains in lasting contact. Validating a case reads this table.

/** A pressure [Pa] and its derivative by the fraction. Laws add to both. */
export interface Pressure {
  value: number;
  slope: number;
}

export type PressureLaw = (out: Pressure, fraction: number) => void;

interface Entry {
  readonly usual: { readonly onset: number; readonly coefficient: number };
  make(onset: number, coefficient: number, packingLimit: number): PressureLaw;
}

/** The exponential law's slope grows by e in this rise of the fraction, up to this many times. */
const EXPONENTIAL = { width: 1 / 500, most: 1000 };

const entries = {
  /** Fr (α − onset)² / (limit − α)⁵ */
  johnsonJackson: {
    usual: { onset: 0.5, coefficient: 0.05 },
    make: (onset, coefficient, limit) => (out, fraction) => {
      if (fraction <= onset) return;
      const excess = fraction - onset;
      const room = limit - fraction;
      const value = (coefficient * excess * excess) / (room * room * room * room * room);
      out.value += value;
      out.slope += value * (2 / excess + 5 / room);
    },
  },
  /** A (α − onset)¹⁰ */
  schaeffer: {
    usual: { onset: 0.61, coefficient: 1e25 },
    make: (onset, coefficient) => (out, fraction) => {
      if (fraction <= onset) return;
      const slope = 10 * coefficient * (fraction - onset) ** 9;
      out.value += 0.1 * slope * (fraction - onset);
      out.slope += slope;
    },
  },
  /**
   * A modulus that has the value of the coefficient at the onset, as OpenFOAM's phasePressure. Where
   * that levels off, this one goes on to a pole, or an impact would reach the packing limit.
   */
  exponential: {
    usual: { onset: 0.62, coefficient: 1000 },
    make(onset, coefficient, limit) {
      const { width, most } = EXPONENTIAL;
      const knee = Math.min(onset + width * Math.log(most), 0.5 * (onset + limit));
      return (out, fraction) => {
        if (fraction < onset - 40 * width) return;
        const slope = coefficient * Math.exp((Math.min(fraction, knee) - onset) / width);
        const beyond = Math.max(0, fraction - knee);
        const crowding = (limit - knee) / (limit - knee - beyond);
        out.value += slope * (width + beyond * crowding);
        out.slope += slope * crowding * crowding;
      };
    },
  },
} satisfies Record<string, Entry>;

export type FrictionName = keyof typeof entries;
export const frictionTable: Record<FrictionName, Entry> = entries;
