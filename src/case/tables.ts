import { resolve } from 'node:path';
import { tablesIn, type TableRows } from '../expression/table.js';
import type { Argument } from '../formats/table/headings.js';
import { TableFile } from '../formats/table/table-file.js';
import { InputError, SettingError, type KeyPath } from '../support/errors.js';
import { readTextFile } from './read-file.js';
import type { Case } from './schema.js';

/** Values by distance along one of a case's lines, from an experiment or another program. */
export interface Reference extends TableRows {
  readonly line: string;
  readonly table: string;
  readonly of?: string;
}

/** The tables that a case names. Each file is parsed once, however many of its columns are used. */
export class TableFiles {
  private readonly files = new Map<string, TableFile>();

  constructor(private readonly directory: string) {}

  get paths(): string[] {
    return [...this.files.keys()];
  }

  /** Gives every table in the settings its rows. */
  fillIn(settings: Case): void {
    for (const { key, setting } of tablesIn(settings)) {
      const { table, column, over } = setting;
      const at = [...key, 'table'];
      if (typeof table === 'string') setting.rows = this.rowsOf({ table, column }, over, at);
      else Object.assign(setting, { table: 'in the case', rows: listedRows(table, at) });
    }
  }

  referencesOf({ lines }: Case): Reference[] {
    return Object.entries(lines).flatMap(([line, { reference }]) => {
      if (reference === undefined) return [];
      const source = typeof reference === 'string' ? { table: reference } : reference;
      return { line, ...source, ...this.rowsOf(source, 'distance', ['lines', line, 'reference']) };
    });
  }

  private rowsOf(
    { table, column }: { table: string; column?: string },
    over: Argument,
    key: KeyPath,
  ): TableRows {
    const path = resolve(this.directory, table);
    try {
      const file = this.files.get(path) ?? new TableFile(readTextFile(path, 'table'), table);
      this.files.set(path, file);
      return file.rows(over, column);
    } catch (error) {
      throw error instanceof InputError ? new SettingError(key, error.message) : error;
    }
  }
}

function listedRows(table: readonly (readonly number[])[], key: KeyPath): TableRows {
  const inputs = table.map(([input]) => input);
  const fault = inputs.findIndex(
    (input, row) => input < inputs[row - 1] || input === inputs[row - 2],
  );
  if (fault >= 0)
    throw new SettingError(
      [...key, fault],
      'Inputs must rise, and only a jump gives one twice. Sort the rows.',
    );
  return { inputs, values: table.map(([, value]) => value) };
}
