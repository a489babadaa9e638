// What every rank does in a run.
import { join } from 'node:path';
import type { Case } from '../case/schema.js';
import { writeVtuTemplate, type VtuTemplate } from '../formats/vtu.js';
import { Probes } from '../fv/probes.js';
import type { Decomposition } from '../mesh/decomposition.js';
import { Subdomain } from '../mesh/subdomain.js';
import type { Communicator } from '../parallel/communicator.js';
import { conduction } from '../physics/conduction/conduction.js';
import { collectGarbage } from '../support/garbage.js';
import { clearFolder, FILES, type ResultFolder } from './result-folder.js';
import { ResultWriter } from './result-writer.js';
import { Simulation, type Outcome } from './simulation.js';
import { Stopwatch } from './stopwatch.js';
import type { Layout, ProgressEvent } from './types.js';

export interface Job {
  readonly settings: Case;
  readonly layout: Layout;
  readonly folder: ResultFolder;
  decomposition?: Decomposition;
}

/** Does all that needs the whole mesh, then lets go of it. */
function takeShare(
  comm: Communicator,
  job: Job,
  writing: Stopwatch,
): { subdomain: Subdomain; template: VtuTemplate } {
  const decomposition = job.decomposition as Decomposition;
  delete job.decomposition;
  const { mesh, cellFaces } = decomposition;
  const path = join(job.folder.path, FILES.template);
  const arrays = [{ name: 'temperature', components: 1 }];
  const template = writing.time(() => writeVtuTemplate(path, mesh, cellFaces, arrays, comm));
  return { subdomain: new Subdomain(comm, decomposition), template };
}

export default function solve(
  comm: Communicator,
  job: Job,
  report: (event: ProgressEvent) => void,
): Outcome {
  const { settings, folder, layout } = job;
  const writing = new Stopwatch();
  const { subdomain, template } = takeShare(comm, job, writing);
  collectGarbage();
  const probes = new Probes(subdomain, settings.probes);
  const model = conduction(subdomain, settings);
  comm.barrier(); // Any rank may have found fault with the case.

  let writer: ResultWriter | undefined;
  if (comm.rank === 0) {
    const aside = clearFolder(folder);
    if (aside) report({ type: 'notice', message: `The earlier results are now in ${aside}.` });
    const columns = probes.names.map((name) => `${name}.${model.field.name}`);
    writer = new ResultWriter(folder.path, template, columns);
    report({ type: 'started', out: folder.path, ...layout });
  }
  try {
    return new Simulation(model, probes, writing, writer && { writer, report }).run(settings);
  } finally {
    writer?.close();
  }
}
