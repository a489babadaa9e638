// OpenFOAM's own laminar fluidisedBed tutorial, from Debian's openfoam-examples.
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { refuseIfMissing } from '../support/system.js';
import { FoamCase } from './case.js';
import { formatDictionary } from './dictionary.js';

export const application = 'twoPhaseEulerFoam';
const TUTORIAL = `/usr/share/doc/openfoam-examples/examples/multiphase/${application}/laminar/fluidisedBed`;

/** As in Haloflow's examples [s]. */
export const WRITE_INTERVAL = 0.05;

export interface BedRun {
  readonly end: number;
  /** When averaging starts. */
  readonly from: number;
  /** Steps follow this, in place of the tutorial's fixed 2e-4 s. */
  readonly courant: number;
}

/** The tutorial, with only its end, its output and its steps changed. */
export function bedCase(directory: string, { end, from, courant }: BedRun): FoamCase {
  refuseIfMissing(existsSync(TUTORIAL) ? [] : [TUTORIAL], 'openfoam-examples');
  cpSync(TUTORIAL, directory, { recursive: true });
  const start = join(directory, '0');
  for (const name of readdirSync(start).filter((file) => file.endsWith('.gz'))) {
    writeFileSync(join(start, name.slice(0, -3)), gunzipSync(readFileSync(join(start, name))));
    rmSync(join(start, name));
  }
  const steps = { adjustTimeStep: 'yes', maxCo: courant, maxDeltaT: 0.01 };
  const output = {
    writeControl: 'adjustableRunTime',
    writeInterval: WRITE_INTERVAL,
    writeFormat: 'binary',
  };
  const controls = formatDictionary({
    endTime: end,
    runTimeModifiable: 'false',
    ...steps,
    ...output,
  });
  const averaging = `functions { fieldAverage1 { timeStart ${from}; } }`;
  appendFileSync(join(directory, 'system/controlDict'), `\n${controls}\n${averaging}\n`);
  return new FoamCase(directory);
}
