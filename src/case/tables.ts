import { resolve } from 'node:path';
import { tablesIn } from '../expression/table.js';
import { parseTable } from '../formats/table-file.js';
import { InputError, SettingError } from '../support/errors.js';
import { readTextFile } from './read-file.js';
import type { Case } from './schema.js';

/** Fills in the rows of every table that a case names. */
export function loadTables(settings: Case, directory: string): void {
  for (const { key, setting } of tablesIn(settings)) {
    try {
      const text = readTextFile(resolve(directory, setting.table), 'table');
      setting.rows = parseTable(text, setting.table, setting.column);
    } catch (error) {
      throw error instanceof InputError
        ? new SettingError([...key, 'table'], error.message)
        : error;
    }
  }
}
