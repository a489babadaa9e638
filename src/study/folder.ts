// The folder of a study's files.
import { readFileSync, rmSync } from 'node:fs';
import { CsvWriter } from '../formats/csv.js';
import { writePage } from '../report/html.js';
import type { PrintSize } from '../report/page.js';
import { writeChart } from '../report/svg.js';
import {
  claimFolder,
  clearResults,
  destinationOf,
  type Claim,
  type FolderOptions,
} from '../results/claim.js';
import { FILES, HIDDEN_FILES, STUDY_FILES } from '../results/files.js';
import { ResultFolder } from '../results/folder.js';
import { Interruption } from '../support/errors.js';
import { jsonOf, writeJsonAtomically } from '../support/files.js';
import { Journal } from './journal.js';
import { describeMachine } from './machine.js';
import { pageOf, type Presentation } from './presentation.js';

export interface StudyFolderOptions extends FolderOptions {
  readonly onNotice?: (message: string) => void;
}

/**
 * Locked before the first run, so that a bad folder costs no time. An earlier study stays as it is
 * until a run of this one has finished.
 */
export class StudyFolder {
  readonly journal: Journal;
  private readonly claim: Claim;
  private readonly folder: ResultFolder;
  private isOpen = false;

  /** `inputs` are the files that the cases read. */
  constructor(
    usualName: string,
    inputs: readonly string[],
    private readonly options: StudyFolderOptions,
  ) {
    const wanted = destinationOf(options, usualName, inputs);
    this.claim = claimFolder(wanted, 'study', (message) => options.onNotice?.(message));
    this.folder = new ResultFolder(this.claim.destination);
    this.journal = new Journal(() => this.open().add(STUDY_FILES.journal), describeMachine());
  }

  /** Runs the study, and unlocks the folder however that ends. `names` are files that it will need. */
  async during<Result>(names: readonly string[], work: () => Promise<Result>): Promise<Result> {
    const { folder, journal, options } = this;
    try {
      folder.refuseIfTaken([STUDY_FILES.journal, ...names]);
      if (options.resume && folder.holds(STUDY_FILES.journal))
        journal.read(folder.pathOf(STUDY_FILES.journal));
      return await work();
    } catch (error) {
      if (this.isOpen && error instanceof Interruption)
        options.onNotice?.(`The finished runs are kept in ${folder.path}. Go on with --resume.`);
      throw error;
    } finally {
      this.claim.release();
    }
  }

  /** Returns the path of the report. The JSON comes last, and so vouches for the rest. */
  async save(
    name: string,
    study: object,
    presentation: Presentation,
    size?: PrintSize,
  ): Promise<string> {
    const { folder } = this;
    const report = folder.pathOf(FILES.report);
    const isKept = this.options.resume && !this.isOpen && folder.holds(name);
    if (isKept && readFileSync(folder.pathOf(name), 'utf8') === jsonOf(study)) return report;

    this.open();
    const isFree = (file: string): boolean => {
      if (!folder.isTaken(file)) return true;
      this.options.onNotice?.(`${folder.pathOf(file)} is not Haloflow's, so it is left as it is.`);
      return false;
    };
    for (const [file, { header, rows }] of Object.entries(presentation.sheets)) {
      if (!isFree(file)) continue;
      const writer = new CsvWriter(folder.add(file), header);
      for (const row of rows) writer.row(row);
      writer.close();
    }
    for (const [file, chart] of Object.entries(presentation.charts))
      if (isFree(file)) await writeChart(folder.add(file), chart, size);
    await writePage(folder.add(FILES.report), pageOf(presentation));
    writeJsonAtomically(folder.add(name), study);
    return report;
  }

  /** Removes the journal of a study whose results are kept elsewhere. */
  discard(): void {
    const { folder } = this;
    folder.remove([STUDY_FILES.journal]);
    if (folder.names.length === 0) rmSync(folder.pathOf(HIDDEN_FILES.list));
  }

  /** Makes way for new results, the first time. */
  private open(): ResultFolder {
    const { folder, options } = this;
    if (this.isOpen) return folder;
    this.isOpen = true;
    const { journal } = STUDY_FILES;
    const finished = folder.names.filter((name) => name !== journal);
    const aside = options.resume
      ? finished.length > 0 && folder.setAside(finished, [journal])
      : clearResults(folder, this.claim.destination);
    if (aside) options.onNotice?.(`The earlier study is now in ${aside}.`);
    return folder;
  }
}
