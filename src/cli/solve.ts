import { existsSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { writeVector } from '../formats/matrix-market-writer.js';
import { METHOD_NAMES, PRECONDITIONER_NAMES } from '../linear/names.js';
import { DIRECT_NAMES } from '../run/system/direct.js';
import { nameOf } from '../run/system/explain.js';
import { checkChoices } from '../run/system/options.js';
import { usesSetting } from '../run/system/plans.js';
import { compareSolvers, demandConvergence } from '../run/system/solve.js';
import type { LinearChoice, LinearOptions, LinearResult } from '../run/system/types.js';
import { InputError, SolutionError } from '../support/errors.js';
import { wholeNumber } from './case-command.js';
import { interruptionSignal } from './interruption.js';
import { matrixRows, solverRows } from './solve-rows.js';
import { printRows } from './table.js';

interface SolveOptions extends LinearOptions, LinearChoice {
  readonly compare?: string;
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly json?: boolean;
}

/** Each method with the preconditioner that suits it, and the other way round. */
const ALL: readonly LinearChoice[] = [
  ...[...METHOD_NAMES, ...DIRECT_NAMES].map((method) => ({ method })),
  ...PRECONDITIONER_NAMES.map((preconditioner) => ({ preconditioner })),
];

function realNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number, such as 1.5 or 1e-10.');
}

function parseChoice(text: string): LinearChoice {
  const [method, ...rest] = text.trim().split('+');
  return { method, preconditioner: rest.length > 0 ? rest.join('+') : undefined } as LinearChoice;
}

function choicesOf(options: SolveOptions): LinearChoice[] {
  const { compare, method, preconditioner, relaxation, restart } = options;
  if (compare === undefined) return [{ method, preconditioner, relaxation, restart }];
  const listed = compare === 'all' ? ALL : compare.split(',').map(parseChoice);
  checkChoices(listed);
  return listed.map((choice) => ({
    ...choice,
    relaxation: usesSetting(choice.method, { relaxation }) ? relaxation : undefined,
    restart: usesSetting(choice.method, { restart }) ? restart : undefined,
  }));
}

/** Comes before the solve, so that nobody waits for a refusal. */
function checkTarget({ out, overwrite }: SolveOptions): void {
  if (out === '') throw new InputError('--out is empty. Give it a file, such as x.mtx.');
  if (out === undefined || overwrite || !existsSync(out)) return;
  throw new InputError(`${out} is already there. Add --overwrite, or choose another path.`);
}

/** Nobody who asks for all of them wants to hear of those that do not apply, or of one twice. */
function distinctAndSuitable(results: readonly LinearResult[]): LinearResult[] {
  const names = results.map(nameOf);
  return results.filter(
    ({ reason }, k) => reason !== 'unsuitable' && names.indexOf(names[k]) === k,
  );
}

function printTable(file: string, hasRightSide: boolean, results: readonly LinearResult[]): void {
  console.log(hasRightSide ? file : `${file}, with b = A times a vector of ones`);
  printRows(matrixRows(results));
  console.log();
  printRows(solverRows(results));
}

function printJson(results: readonly LinearResult[]): void {
  console.log(JSON.stringify(results, (key, value) => (key === 'x' ? undefined : value), 2));
}

async function solveSystem(
  file: string,
  b: string | undefined,
  options: SolveOptions,
): Promise<void> {
  const { compare, out, json, threads, partitioner, tolerance, maxIterations, blockSize } = options;
  checkTarget(options);
  const settings = { threads, partitioner, tolerance, maxIterations, blockSize };
  const signal = interruptionSignal();
  const every = await compareSolvers(file, b, choicesOf(options), { ...settings, signal });
  const results = compare === 'all' ? distinctAndSuitable(every) : every;

  for (const notice of new Set(results.flatMap(({ notices }) => notices))) console.error(notice);
  if (json) printJson(results);
  else printTable(file, b !== undefined, results);
  if (compare === undefined) demandConvergence(results[0]);
  for (const { message } of results) if (message && compare !== 'all') console.error(message);

  const solved = results.find(({ reason }) => reason === 'converged');
  if (!solved) throw new SolutionError('None of the solvers converged.');
  if (out === undefined) return;
  writeVector(out, solved.x);
  if (!json) console.log(`Wrote ${out}, from ${nameOf(solved)}.`);
}

export function solveCommand(): Command {
  const compare = new Option('--compare <list>', 'several solvers, as in cg+multigrid,sor; or all');
  return new Command('solve')
    .description('solve a linear system from Matrix Market files')
    .argument('<matrix>', 'the matrix A')
    .argument('[vector]', 'the right-hand side b (default: A times a vector of ones)')
    .option('--method <name>', [...METHOD_NAMES, ...DIRECT_NAMES].join(', '))
    .option('--preconditioner <name>', PRECONDITIONER_NAMES.join(', '))
    .addOption(compare.conflicts(['method', 'preconditioner']))
    .option('--tolerance <number>', 'the relative residual to reach (default: 1e-8)', realNumber)
    .option('--max-iterations <count>', 'when to give up (default: 10000)', wholeNumber)
    .option('--relaxation <number>', 'the weight of a stationary method', realNumber)
    .option('--restart <count>', 'the iterations after which GMRES starts afresh', wholeNumber)
    .option('--block-size <count>', 'the consecutive unknowns that form a block', wholeNumber)
    .option(
      '--threads <count>',
      'threads to use (default: to suit machine and matrix)',
      wholeNumber,
    )
    .option('--partitioner <name>', 'metis or bisection')
    .option('--out <file>', 'write the solution, in Matrix Market form')
    .option('--overwrite', 'replace the file that is already there')
    .option('--json', 'print the results as JSON')
    .action(solveSystem);
}
