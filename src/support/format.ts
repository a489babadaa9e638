// Numbers as messages show them.

export const formatCount = (count: number): string =>
  count < 1e15 ? String(count).replace(/\B(?=(\d{3})+$)/g, ',') : count.toPrecision(3);

export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

export const plural = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${formatNumber(bytes / 1000 ** power, 3)} ${units[power]}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(2)} s`;
  const whole = Math.round(seconds);
  if (whole < 120) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** `threads` counts those of all MPI `processes`, which users know as ranks. */
export function describeTeam({
  threads,
  processes,
}: {
  threads: number;
  processes?: number;
}): string {
  if (!processes) return plural(threads, 'thread');
  return `${plural(processes, 'MPI rank')} of ${plural(threads / processes, 'thread')}`;
}
