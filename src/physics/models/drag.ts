// Drag laws. Validating a case reads this table, so it loads no kernel.

/** The dispersed phase's diameter, the continuous phase's properties, and the pair's coefficient. */
export interface DragSetting {
  readonly diameter: number;
  readonly density: number;
  readonly viscosity: number;
  readonly coefficient: number;
}

/** The force on unit volume is α ε K s, for the fractions α and ε and the slip s. */
export interface Drag {
  /** K [kg/(m³ s)] */
  value: number;
  /** s ∂K/∂s, which makes the force linear in the slip about s [kg/(m³ s)]. */
  slope: number;
}

export type DragLaw = (out: Drag, slip: number, voidage: number, fraction: number) => void;

interface Entry {
  readonly needs: readonly ('diameter' | 'viscosity' | 'coefficient')[];
  /** That of a law whose coefficient may be left out. */
  readonly usual?: number;
  /** Its weight in a blend, for the fraction of the continuous phase, unless that is the fraction itself. */
  blend?(voidage: number): number;
  make(setting: DragSetting): DragLaw;
}

const { atan, exp, log, max, min, sqrt } = Math;
/** Faster than the operator. */
const power = (base: number, exponent: number): number => exp(exponent * log(base));
/** The laws for beds have a pole where the continuous phase ends. */
const LEAST_VOIDAGE = 0.01;

export function scaleDrag(out: Drag, factor: number): void {
  out.value *= factor;
  out.slope *= factor;
}

/** Drag with either phase dispersed in the other. Each way has the weight of its continuous phase's fraction. */
export function blendDrags(
  first: DragLaw,
  second: DragLaw,
  weightAt: (fraction: number) => number,
): DragLaw {
  const other: Drag = { value: 0, slope: 0 };
  return (out, slip, voidage, fraction) => {
    const [weight, rest] = [weightAt(voidage), weightAt(fraction)];
    first(out, slip, voidage, fraction);
    second(other, slip, fraction, voidage);
    out.value = weight * out.value + rest * other.value;
    out.slope = weight * out.slope + rest * other.slope;
  };
}

/** One sphere, with C_D = max(24 (1 + 0.15 Re^0.687) / Re, 0.44). */
function schillerNaumann({ diameter: d, density, viscosity }: DragSetting): DragLaw {
  const stokes = (18 * viscosity) / d ** 2;
  return (out, slip) => {
    const Re = (density * slip * d) / viscosity;
    const [wake, newton] = [0.15 * power(Re, 0.687), (0.44 / 24) * Re];
    out.value = stokes * max(1 + wake, newton);
    out.slope = stokes * (1 + wake > newton ? 0.687 * wake : newton);
  };
}

function hindered(setting: DragSetting): DragLaw {
  const alone = schillerNaumann(setting);
  return (out, slip, voidage) => {
    alone(out, slip, 1, 0);
    scaleDrag(out, 1 / max(voidage, LEAST_VOIDAGE));
  };
}

function wenYu(setting: DragSetting): DragLaw {
  const alone = schillerNaumann(setting);
  return (out, slip, voidage) => {
    alone(out, voidage * slip, 1, 0);
    scaleDrag(out, power(max(voidage, LEAST_VOIDAGE), -3.65));
  };
}

function ergun({ diameter: d, density, viscosity }: DragSetting): DragLaw {
  return (out, slip, voidage) => {
    const pore = max(voidage, LEAST_VOIDAGE) * d;
    out.slope = (1.75 * density * slip) / pore;
    out.value = (150 * (1 - voidage) * viscosity) / (pore * pore) + out.slope;
  };
}

function gidaspow(setting: DragSetting): DragLaw {
  const [dense, dilute] = [ergun(setting), wenYu(setting)];
  return (out, slip, voidage) => (voidage <= 0.8 ? dense : dilute)(out, slip, voidage, 0);
}

/** Huilin and Gidaspow (2003) smooth the jump between those two laws. */
function huilinGidaspow(setting: DragSetting): DragLaw {
  const [dense, dilute] = [ergun(setting), wenYu(setting)];
  const packed: Drag = { value: 0, slope: 0 };
  return (out, slip, voidage) => {
    const share = 0.5 - atan(262.5 * (voidage - 0.8)) / Math.PI;
    dilute(out, slip, voidage, 0);
    dense(packed, slip, voidage, 0);
    out.value += share * (packed.value - out.value);
    out.slope += share * (packed.slope - out.slope);
  };
}

/** As Liu and Hinrichsen (2014) give it, or with the voidage in Re, as Liu and Wang print it. */
function syamlalOBrien(isSuperficial: boolean): Entry['make'] {
  return ({ diameter: d, density, viscosity }) =>
    (out, slip, given) => {
      const voidage = max(given, LEAST_VOIDAGE);
      const share = isSuperficial ? voidage : 1;
      const Re = (share * density * slip * d) / viscosity;
      const a = power(voidage, 4.14);
      const b = voidage <= 0.85 ? 0.8 * power(voidage, 1.28) : power(voidage, 2.65);
      const radical = sqrt(0.0036 * Re * Re + 0.12 * Re * (2 * b - a) + a * a);
      const terminal = 0.5 * (a - 0.06 * Re + radical);
      const [inertial, viscous] = [0.63 * sqrt(Re), 4.8 * sqrt(terminal)];
      const root = (inertial + viscous) / (terminal * d);
      // The power of Re by which the terminal ratio grows.
      const growth = (0.06 * Re * (b - terminal)) / (radical * terminal);
      out.value = (0.75 * viscosity * root * root) / share;
      out.slope = out.value * ((inertial + viscous * growth) / (inertial + viscous) - 2 * growth);
    };
}

const OF_SPHERES = ['diameter', 'viscosity'] as const;

const entries = {
  none: { needs: [], make: () => (out) => void (out.value = out.slope = 0) },
  constant: {
    needs: ['coefficient'],
    make:
      ({ coefficient }) =>
      (out, _, voidage, fraction) => {
        out.value = coefficient / (voidage * fraction);
        out.slope = 0;
      },
  },
  newton: {
    needs: ['diameter'],
    usual: 0.44,
    make:
      ({ coefficient, density, diameter }) =>
      (out, slip) => {
        out.value = out.slope = (0.75 * coefficient * density * slip) / diameter;
      },
  },
  schillerNaumann: { needs: OF_SPHERES, make: schillerNaumann },
  schillerNaumannHindered: {
    needs: OF_SPHERES,
    blend: (voidage) => min(1, max(0, (voidage - 0.3) / 0.4)),
    make: hindered,
  },
  wenYu: { needs: OF_SPHERES, make: wenYu },
  ergun: { needs: OF_SPHERES, make: ergun },
  gidaspow: { needs: OF_SPHERES, make: gidaspow },
  huilinGidaspow: { needs: OF_SPHERES, make: huilinGidaspow },
  syamlalOBrien: { needs: OF_SPHERES, make: syamlalOBrien(false) },
  syamlalOBrienSuperficial: { needs: OF_SPHERES, make: syamlalOBrien(true) },
} satisfies Record<string, Entry>;

export type DragName = keyof typeof entries;
export const dragTable: Record<DragName, Entry> = entries;
