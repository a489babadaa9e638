// The Nusselt number h d / k of a particle, drop or bubble. Validating a case reads this table.

/** `reynolds` is that of the slip, and `voidage` the continuous phase's fraction. */
export type NusseltLaw = (reynolds: number, prandtl: number, voidage: number) => number;

export const heatTransferTable = {
  /** One sphere (Ranz and Marshall 1952). */
  ranzMarshall: (Re, Pr) => 2 + 0.6 * Math.sqrt(Re) * Math.cbrt(Pr),
  /** A bed, for voidages from 0.35 to 1 (Gunn 1978). Its Reynolds number is that of the superficial slip. */
  gunn: (reynolds, Pr, e) => {
    const Re = e * reynolds;
    return (
      (7 - 10 * e + 5 * e * e) * (1 + 0.7 * Re ** 0.2 * Math.cbrt(Pr)) +
      (1.33 - 2.4 * e + 1.2 * e * e) * Re ** 0.7 * Math.cbrt(Pr)
    );
  },
} satisfies Record<string, NusseltLaw>;

export type HeatTransferName = keyof typeof heatTransferTable;
