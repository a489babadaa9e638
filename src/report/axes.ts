// The ranges of axes, and numbers as print shows them.
import { extent } from 'd3-array';
import { scaleLinear, scaleLog } from 'd3-scale';
import type { Axis } from './page.js';

export type Range = readonly [low: number, high: number];
type Scale = NonNullable<Axis['scale']>;

const raised = (power: number): string =>
  String(power).replace(/./g, (sign) => '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'['-0123456789'.indexOf(sign)]);

export const canShow = ({ scale = 'linear' }: Axis, value: number): boolean =>
  Number.isFinite(value) && (scale === 'linear' || value > 0);

export function extentOf(values: Iterable<number>): Range | undefined {
  const [low, high] = extent(values, (value) => (Number.isFinite(value) ? value : undefined));
  return low === undefined ? undefined : [low, high];
}

/** Opens up a range that holds nothing but one value and its rounding errors. */
export function widened([low, high]: Range): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 1e-10 * size) return [low, high];
  return [low - (size / 100 || 1), high + (size / 100 || 1)];
}

/** The axis' own range, or else that of the values with `padding` of it added at each end. */
export function rangeOf(axis: Axis, values: readonly number[], padding: number): Range {
  if (axis.range) return axis.range;
  const ends = extentOf(values.filter((value) => canShow(axis, value))) ?? [1, 1];
  const isLog = axis.scale?.startsWith('log');
  const [low, high] = widened(isLog ? [Math.log(ends[0]), Math.log(ends[1])] : ends);
  const room = padding * (high - low);
  return isLog ? [Math.exp(low - room), Math.exp(high + room)] : [low - room, high + room];
}

function scientific(value: number): string {
  if (value === 0) return '0';
  const [digits, power] = Number(value.toPrecision(12)).toExponential().split('e');
  return `${digits === '1' ? '' : `${digits}×`}10${raised(Number(power))}`;
}

function linearTicks([low, high]: Range, count: number, areWhole: boolean): [number[], string[]] {
  const scale = scaleLinear().domain([low, high]);
  const most = areWhole ? Math.min(count, Math.max(1, high - low)) : count;
  const ticks = scale.ticks(most).filter((tick) => !areWhole || Number.isInteger(tick));
  const size = Math.max(Math.abs(low), Math.abs(high));
  return [ticks, ticks.map(size >= 1e-3 && size < 1e6 ? scale.tickFormat(most, 'f') : scientific)];
}

function logTicks(kind: Scale, [low, high]: Range, count: number): [number[], string[]] {
  const scale = scaleLog()
    .base(kind === 'log2' ? 2 : 10)
    .domain([low, high]);
  const all = scale.ticks(count);
  const startingWith = (digits: RegExp): number[] =>
    all.filter((tick) => digits.test(tick.toExponential(6)));
  // Whole decades are the roundest, and then 1, 2 and 5 times them.
  const rounder = kind === 'log2' ? [] : [startingWith(/^1\.0+e/), startingWith(/^[125]\.0+e/)];
  const ticks = rounder.find(({ length }) => length >= 3) ?? all.filter(scale.tickFormat(count));
  const isPlain = kind === 'log2' || (low >= 1e-3 && high < 1e5);
  return [ticks, ticks.map((tick) => (isPlain ? `${+tick.toPrecision(12)}` : scientific(tick)))];
}

/** About `count` round values within the range, and their labels. */
export function ticksOf(
  scale: Scale,
  range: Range,
  count: number,
  areWhole: boolean,
): { ticks: number[]; labels: string[] } {
  const spaced = scale === 'linear' ? undefined : logTicks(scale, range, count);
  const [ticks, labels] =
    spaced && spaced[0].length > 1 ? spaced : linearTicks(range, count, areWhole);
  return { ticks, labels: labels.map((label) => label.replace('-', '−')) };
}
