// The names of the files in a folder of results.

export const FILES = {
  summary: 'summary.json',
  index: 'result.pvd',
  probes: 'probes.csv',
  residuals: 'residuals.csv',
  heatFlow: 'heat-flow.csv',
  forces: 'forces.csv',
  inventory: 'inventory.csv',
  zones: 'zones.csv',
  surfaces: 'surfaces.vtp',
  series: 'result.vtkhdf',
  lines: 'lines.csv',
  trace: 'trace.json',
  context: 'run-context.json',
  report: 'report.html',
  checkpoint: 'checkpoint.bin',
};

export const STUDY_FILES = {
  scaling: 'scaling.json',
  convergence: 'convergence.json',
  variants: 'variants.json',
  sweep: 'sweep.json',
  history: 'history.json',
  journal: 'runs.jsonl',
};

/** These names are Haloflow's own in any folder. */
export const HIDDEN_FILES = {
  lock: '.haloflow-lock',
  list: '.haloflow-files',
  /** The mesh, encoded once for all states. It is gone when the run ends. */
  template: '.haloflow-geometry',
};

export const stateFile = (number: number): string =>
  `result-${String(number).padStart(4, '0')}.vtu`;

/** NaN for a file that is no state. */
export const stateNumber = (name: string): number => Number(/^result-(\d+)\.vtu$/.exec(name)?.[1]);

export const isState = (name: string): boolean => stateNumber(name) >= 0;
