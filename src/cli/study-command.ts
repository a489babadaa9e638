// What `scale` and `converge` have in common.
import { InvalidArgumentError, type Command } from 'commander';
import { FILES } from '../results/files.js';
import { StudyFolder, type StudyFolderOptions } from '../study/folder.js';
import type { Presentation } from '../study/presentation.js';
import type { StudyHeading, StudyOptions, Subject } from '../study/subject.js';
import { formatTable } from '../support/columns.js';
import { describeTeam, formatCount, formatDuration } from '../support/format.js';
import { interruptionSignal } from './interruption.js';
import { printRows } from './table.js';

export interface StudyFlags extends StudyFolderOptions {
  readonly quiet?: boolean;
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Give a number above 0.');
}

export function withStudyFlags(command: Command, usualFolder: string): Command {
  return command
    .option('--out <folder>', `where the study goes (default: results/${usualFolder})`)
    .option('--resume', 'keep the runs that are finished in that folder, and do the rest')
    .option('--overwrite', 'replace the study already in that folder')
    .option('--quiet', 'print only warnings and errors');
}

/** Adds the terminal's part: progress, notices and Ctrl-C. */
export function onTerminal<Flags extends StudyFlags>(flags: Flags): Flags & StudyOptions {
  const onRun: StudyOptions['onRun'] = (label, summary) => {
    const { cells, seconds } = summary;
    const layout = `${formatCount(cells)} cells on ${describeTeam(summary)}`;
    if (!flags.quiet) console.log(`${label}: ${layout}, ${formatDuration(seconds.total)}`);
  };
  return { ...flags, onRun, onNotice: console.error, signal: interruptionSignal() };
}

interface StudyKind<Study> {
  /** That of the default folder, after the case's. */
  readonly name: string;
  readonly file: string;
  measure(): Promise<Study>;
  present(study: Study): Presentation;
}

/** Measures, saves and prints. */
export function carryOutStudy<Study extends StudyHeading>(
  subject: Subject,
  flags: StudyFlags,
  { name, file, measure, present }: StudyKind<Study>,
): Promise<Study> {
  const folder = new StudyFolder(`${subject.heading.case}-${name}`, subject.inputs, flags);
  subject.journal = folder.journal;
  return folder.during([file, FILES.report], async () => {
    const study = await measure();
    const presentation = present(study);
    const report = await folder.save(file, study, presentation);
    if (!flags.quiet) printStudy(presentation, report);
    return study;
  });
}

const indent = (text: string): string => text.replace(/^/gm, '  ');
const wrap = (text: string): string => text.replace(/(.{1,96})(?: |$)/g, '$1\n').trimEnd();

export function printStudy({ title, subtitle, tables }: Presentation, report: string): void {
  console.log(`\n${title}\n${indent(wrap(subtitle))}`);
  for (const table of tables) {
    console.log(`\n${table.title}`);
    if (table.kind === 'facts') printRows(table.rows);
    else console.log(indent(formatTable([table.header, ...table.rows])));
    if (table.caption) console.log(indent(wrap(table.caption)));
  }
  console.log(`\nThe report is ${report}, with plots, CSV and JSON beside it.`);
}
