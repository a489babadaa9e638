// Drag laws. Validating a case reads this table, so it loads no kernel.

/** The dispersed phase's diameter, the continuous phase's properties, and the pair's coefficient. */
export interface DragSetting {
  readonly diameter: number;
  readonly density: number;
  readonly viscosity: number;
  readonly coefficient: number;
}

/** K [kg/(m³ s)], where the force on unit volume is α ε K times the slip, for fractions α and ε. */
export type DragLaw = (slip: number, voidage: number, fraction: number) => number;

interface Entry {
  readonly needs: readonly ('diameter' | 'viscosity' | 'coefficient')[];
  /** That of a law whose coefficient may be left out. */
  readonly usual?: number;
  make(setting: DragSetting): DragLaw;
}

const { exp, log, max, sqrt } = Math;
/** Faster than the operator. */
const power = (base: number, exponent: number): number => exp(exponent * log(base));
/** The laws for beds have a pole where the continuous phase ends. */
const LEAST_VOIDAGE = 0.01;

/** C_D Re of one sphere. */
const sphereDrag = (Re: number): number => max(24 * (1 + 0.15 * power(Re, 0.687)), 0.44 * Re);

function schillerNaumann({ diameter: d, density, viscosity }: DragSetting): DragLaw {
  return (slip) => (0.75 * sphereDrag((density * slip * d) / viscosity) * viscosity) / d ** 2;
}

function wenYu(setting: DragSetting): DragLaw {
  const alone = schillerNaumann(setting);
  return (slip, voidage) => alone(voidage * slip, 1, 0) * power(max(voidage, LEAST_VOIDAGE), -3.65);
}

function ergun({ diameter: d, density, viscosity }: DragSetting): DragLaw {
  return (slip, voidage) => {
    const pore = max(voidage, LEAST_VOIDAGE) * d;
    return ((150 * (1 - voidage) * viscosity) / pore + 1.75 * density * slip) / pore;
  };
}

function gidaspow(setting: DragSetting): DragLaw {
  const [dense, dilute] = [ergun(setting), wenYu(setting)];
  return (slip, voidage) => (voidage <= 0.8 ? dense(slip, voidage, 0) : dilute(slip, voidage, 0));
}

/** As Liu and Hinrichsen (2014) give it, or with the voidage in Re, as Liu and Wang print it. */
function syamlalOBrien(isSuperficial: boolean): Entry['make'] {
  return ({ diameter: d, density, viscosity }) =>
    (slip, given) => {
      const voidage = max(given, LEAST_VOIDAGE);
      const share = isSuperficial ? voidage : 1;
      const Re = (share * density * slip * d) / viscosity;
      const a = power(voidage, 4.14);
      const b = voidage <= 0.85 ? 0.8 * power(voidage, 1.28) : power(voidage, 2.65);
      const terminal =
        0.5 * (a - 0.06 * Re + sqrt(0.0036 * Re * Re + 0.12 * Re * (2 * b - a) + a * a));
      const root = (0.63 * sqrt(Re) + 4.8 * sqrt(terminal)) / (terminal * d);
      return (0.75 * viscosity * root * root) / share;
    };
}

const OF_SPHERES = ['diameter', 'viscosity'] as const;

const entries = {
  none: { needs: [], make: () => () => 0 },
  constant: {
    needs: ['coefficient'],
    make:
      ({ coefficient }) =>
      (_, voidage, fraction) =>
        coefficient / (voidage * fraction),
  },
  newton: {
    needs: ['diameter'],
    usual: 0.44,
    make:
      ({ coefficient, density, diameter }) =>
      (slip) =>
        (0.75 * coefficient * density * slip) / diameter,
  },
  schillerNaumann: { needs: OF_SPHERES, make: schillerNaumann },
  wenYu: { needs: OF_SPHERES, make: wenYu },
  ergun: { needs: OF_SPHERES, make: ergun },
  gidaspow: { needs: OF_SPHERES, make: gidaspow },
  syamlalOBrien: { needs: OF_SPHERES, make: syamlalOBrien(false) },
  syamlalOBrienSuperficial: { needs: OF_SPHERES, make: syamlalOBrien(true) },
} satisfies Record<string, Entry>;

export type DragName = keyof typeof entries;
export const dragTable: Record<DragName, Entry> = entries;
