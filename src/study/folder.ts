// The folder of a study's files.
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { CsvWriter } from '../formats/csv.js';
import { writePage } from '../report/html.js';
import { writeChart } from '../report/svg.js';
import { FILES, setAside } from '../run/result-folder.js';
import { InputError } from '../support/errors.js';
import { writeJsonAtomically, writingTo } from '../support/files.js';
import { pageOf, type Presentation } from './presentation.js';
import type { StudyHeading } from './subject.js';

export interface FolderOptions {
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly onNotice?: (message: string) => void;
}

const STUDY_FILES = [
  /^(scaling|convergence)\.(json|csv)$/,
  /^(projection|errors)\.csv$/,
  /^(speed-up|efficiency|time|bandwidth|projection|error|quantity-\d+)\.svg$/,
  /^report\.html$/,
];

/** Made before the first run, so that a bad folder costs no time. Nothing changes until `save`. */
export class StudyFolder {
  readonly path: string;

  constructor(
    usualName: string,
    private readonly options: FolderOptions,
  ) {
    const path = (this.path = options.out ?? join('results', usualName));
    writingTo(path, () => {
      const isNew = mkdirSync(path, { recursive: true }) !== undefined;
      accessSync(path, constants.W_OK);
      if (isNew) rmdirSync(resolve(path));
    });
    if (existsSync(join(path, FILES.summary))) {
      throw new InputError(`${path} holds the results of a run. Choose another folder.`);
    }
    if (options.out !== undefined && !options.overwrite && this.earlierFiles().length > 0) {
      throw new InputError(
        `${path} already holds a study. Choose another folder, or pass --overwrite to replace it.`,
      );
    }
  }

  /** Returns the path of the report. */
  async save(name: string, study: StudyHeading, presentation: Presentation): Promise<string> {
    const { path } = this;
    writingTo(path, () => this.clear());
    writeJsonAtomically(join(path, name), study);
    for (const [file, { header, rows }] of Object.entries(presentation.sheets)) {
      const writer = new CsvWriter(join(path, file), header);
      for (const row of rows) writer.row(row);
      writer.close();
    }
    for (const [file, chart] of Object.entries(presentation.charts)) {
      await writeChart(join(path, file), chart);
    }
    await writePage(join(path, FILES.report), pageOf(presentation));
    return join(path, FILES.report);
  }

  private earlierFiles(): string[] {
    const names = existsSync(this.path) ? writingTo(this.path, () => readdirSync(this.path)) : [];
    return names.filter((name) => STUDY_FILES.some((pattern) => pattern.test(name)));
  }

  private clear(): void {
    const { path, options } = this;
    mkdirSync(path, { recursive: true });
    const names = this.earlierFiles();
    if (options.overwrite) for (const name of names) rmSync(join(path, name));
    else if (names.length > 0) {
      const aside = setAside(resolve(path), names);
      options.onNotice?.(`The earlier study is now in ${aside}.`);
    }
  }
}
