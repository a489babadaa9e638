// Quantities as a page names and prints them.
import type { CellArray } from '../../formats/vtu-layout.js';
import { AXES } from '../../support/axes.js';
import { formatNumber } from '../../support/format.js';
import { shorten } from '../../support/text.js';

const UNITS = new Map([
  ['temperature', 'K'],
  ['velocity', 'm/s'],
  ['pressure', 'Pa'],
  ['fraction', ''],
  ['density', 'kg/m³'],
  ['mach', ''],
  ['solidsPressure', 'Pa'],
  ['granularTemperature', 'm²/s²'],
  ['turbulentEnergy', 'm²/s²'],
  ['dissipation', 'm²/s³'],
  ['specificDissipation', '1/s'],
  ['modifiedViscosity', 'm²/s'],
  ['eddyViscosity', 'Pa s'],
  ['meanFraction', ''],
  ['meanVelocity', 'm/s'],
  ['meanPressure', 'Pa'],
  ['force', 'N'],
  ['torque', 'N m'],
  ['heatFlow', 'W'],
  ['enthalpyFlow', 'W'],
  ['heatFlux', 'W/m²'],
  ['flowRate', 'm³/s'],
  ['massFlow', 'kg/s'],
  ['bulkTemperature', 'K'],
  ['matrixTemperature', 'K'],
  ['wallShearStress', 'Pa'],
  ['power', 'W'],
  ['volume', 'm³'],
  ['time', 's'],
  ['forceCoefficient', ''],
  ['nusselt', ''],
  ['scalarFlow', ''],
  ['liquidFraction', ''],
  ['yPlus', ''],
  ['maxYPlus', ''],
  ['zone', ''],
  ['patch', ''],
]);

const WORDS: Readonly<Record<string, string>> = {
  nusselt: 'Nusselt number',
  yPlus: 'y⁺',
  maxYPlus: 'Largest y⁺',
  mach: 'Mach number',
};

/** With a true minus sign. JSON has null for NaN. */
export const show = (value: number | null | undefined, digits = 6): string =>
  formatNumber(value ?? NaN, digits).replaceAll('-', '−');

/** A name such as `velocity.x` as a heading. One that a user chose stays as it is. */
export function titleOf(name: string): string {
  const [kind, ...details] = name.split('.');
  if (!UNITS.has(kind)) return shorten(name);
  const words = kind.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return shorten([WORDS[kind] ?? words[0].toUpperCase() + words.slice(1), ...details].join(', '));
}

/** The same with its unit, for an axis. */
export function labelOf(name: string): string {
  const unit = UNITS.get(name.split('.')[0]);
  return unit ? `${titleOf(name)} (${unit})` : titleOf(name);
}

/** A path in the summary, such as `probes.centre.velocity.x`, as a heading and as the label of an axis. */
export function describePath(path: string): Record<'title' | 'label', string> {
  const [section, ...rest] = path.split('.');
  if (section === 'events') return { title: `Time of ${rest.join('.')}`, label: labelOf('time') };
  if (section === 'heatFlow')
    return { title: `Heat flow through ${rest.join('.')}`, label: labelOf(section) };
  if (section === 'error' || section === 'errors')
    return { title: ['Error', ...rest].join(', '), label: 'Error' };
  const word = new Map([
    ['probes', 'at'],
    ['patches', 'on'],
    ['zones', 'in'],
  ]).get(section);
  const quantity = (word ? rest.slice(1) : section === 'fields' ? rest : [section, ...rest]).join(
    '.',
  );
  return {
    title: word ? `${titleOf(quantity)} ${word} ${shorten(rest[0])}` : titleOf(quantity),
    label: labelOf(quantity),
  };
}

/** One number for each cell: a scalar, or a vector's magnitude or component. */
export interface Scalar {
  readonly name: string;
  readonly array: CellArray;
  at(values: Float64Array, cell: number): number;
}

export function scalarsOf(array: CellArray): Scalar[] {
  const { name, components: n } = array;
  if (n === 1) return [{ name, array, at: (values, cell) => values[cell] }];
  const magnitude: Scalar = {
    name: `${name}.magnitude`,
    array,
    at: (values, cell) => Math.hypot(...values.subarray(n * cell, n * cell + n)),
  };
  const parts = Array.from({ length: Math.min(n, 9) }, (_, k): Scalar => ({
    name: `${name}.${n === 3 ? AXES[k] : k}`,
    array,
    at: (values, cell) => values[n * cell + k],
  }));
  return [magnitude, ...parts];
}
