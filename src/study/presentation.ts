import type { Chart, Facts, Page, Table } from '../report/page.js';
import type { Sheet } from './columns.js';
import { machineRows } from './machine.js';
import type { StudyHeading } from './subject.js';

/** All that is shown of a study: on the terminal, in its report and in files. */
export interface Presentation {
  readonly title: string;
  readonly subtitle: string;
  readonly tables: readonly (Table | Facts)[];
  /** Both by file name. */
  readonly charts: Readonly<Record<string, Chart>>;
  readonly sheets: Readonly<Record<string, Sheet>>;
}

/** What someone who repeats the study needs to know. */
export function setting({ machine, set, haloflow }: StudyHeading): Facts {
  const changes = set.map((change) => ['--set', change] as const);
  return {
    kind: 'facts',
    title: 'Machine and settings',
    rows: [
      ...machineRows(machine),
      ...(haloflow?.commit ? [['commit', haloflow.commit] as const] : []),
      ...changes,
    ],
  };
}

export function pageOf({ title, subtitle, charts, tables }: Presentation): Page {
  return { title, subtitle, blocks: [...Object.values(charts), ...tables] };
}
