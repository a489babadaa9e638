export type { AnyCaseInput, CaseInput } from './case/schema.js';
export { runProgram } from './program/launch.js';
export type { Domain, Field, Laplacian, Program, ProgramOptions } from './program/types.js';
export { check } from './run/check.js';
export { open } from './run/open.js';
export { run } from './run/run.js';
export { compareSolvers, solve } from './run/system/solve.js';
export type { LinearChoice, LinearOptions, LinearResult } from './run/system/types.js';
export type {
  AnySummary,
  CheckOptions,
  CheckReport,
  FlowSummary,
  MixtureSummary,
  OpenOptions,
  ProgressEvent,
  RunOptions,
  Simulation,
  Summary,
} from './run/types.js';
export { HaloflowError, InputError, SolutionError } from './support/errors.js';
