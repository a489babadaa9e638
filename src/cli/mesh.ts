import { existsSync, readdirSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { Command, Option } from 'commander';
import type { Partition, Partitioner } from '#partition/partition';
import { buildMesh, partitionMesh } from '../case/build-mesh.js';
import type { MeshSettings } from '../case/mesh-schema.js';
import type { Case } from '../case/schema.js';
import { readMeshFile } from '../formats/mesh-file.js';
import type { MeshReading } from '../formats/mesh-reading.js';
import { writePolyMesh } from '../formats/polymesh/write.js';
import type { Mesh } from '../mesh/mesh.js';
import { withCase } from '../run/prepare.js';
import { Survey, checkRoomForSurvey } from '../run/survey.js';
import { InputError } from '../support/errors.js';
import { writingTo } from '../support/files.js';
import { plural } from '../support/format.js';
import { append, wholeNumber } from './case-command.js';
import { partitionRows, surveyRows } from './mesh-rows.js';
import { printRows } from './table.js';

interface MeshOptions {
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly parts?: number;
  readonly partitioner?: Partitioner;
  readonly set?: readonly string[];
}

const READING: MeshReading = {
  notice: (message) => console.error(message),
  expectCells: checkRoomForSurvey,
};

const isVtu = (path: string): boolean => extname(path).toLowerCase() === '.vtu';

/** The mesh, and the settings of any case that it is from. */
async function load(input: string, set?: readonly string[]): Promise<[Mesh, Case?]> {
  const isGeometry = /\.(step|stp|stl|geo)$/i.test(input);
  if (isGeometry || /\.(ya?ml|json)$/i.test(input)) {
    const bare = {
      physics: 'conduction',
      mesh: { geometry: input },
      material: { conductivity: 1 },
      boundaries: {},
    } as const;
    return withCase(isGeometry ? bare : input, { set }, async ({ settings, directory }) => [
      buildMesh(settings.mesh, directory, READING),
      settings,
    ]);
  }
  if (set)
    throw new InputError(`--set changes a case, but ${input} is not a .yaml file. Remove it.`);
  return [readMeshFile(input, READING)];
}

/** Comes before the mesh is read, so that nobody waits for a refusal. */
function checkTarget(out: string, overwrite = false): void {
  const isFolder = existsSync(out) && statSync(out).isDirectory();
  if (out === '' || (!isVtu(out) && !isFolder && /\.[a-z]\w*$/i.test(out))) {
    const choices = 'a file that ends in .vtu, or a folder for an OpenFOAM polyMesh';
    throw new InputError(`Cannot write a mesh to "${out}". Give --out ${choices}.`);
  }
  const isTaken = isFolder ? writingTo(out, () => readdirSync(out)).length > 0 : existsSync(out);
  if (isTaken && !overwrite) {
    throw new InputError(`${out} is already there. Add --overwrite, or choose another path.`);
  }
}

function partition(
  mesh: Mesh,
  parts: number,
  partitioner: Partitioner,
  settings?: MeshSettings,
): Partition {
  if (parts < 1 || parts > mesh.cellCount) {
    const problem = `${plural(mesh.cellCount, 'cell')} cannot make ${plural(parts, 'part')}.`;
    throw new InputError(`${problem} Give --parts a number from 1 to ${mesh.cellCount}.`);
  }
  const found = partitionMesh(
    mesh,
    parts,
    partitioner,
    settings && !('file' in settings) ? settings : undefined,
  );
  if (found.notice) console.error(found.notice);
  return found;
}

async function inspectMesh(input: string, options: MeshOptions): Promise<void> {
  const { out, overwrite, parts, partitioner, set } = options;
  if (partitioner && parts === undefined) {
    throw new InputError('--partitioner has no effect alone. Add --parts, such as --parts 4.');
  }
  if (out !== undefined) checkTarget(out, overwrite);
  const [mesh, settings] = await load(input, set);
  const division =
    parts === undefined
      ? undefined
      : partition(mesh, parts, partitioner ?? settings?.partitioner ?? 'metis', settings?.mesh);
  const survey = new Survey(mesh);
  console.log(input);
  printRows([...surveyRows(survey), ...(division ? partitionRows(mesh, division) : [])]);

  if (out === undefined) return;
  if (isVtu(out)) survey.writeVtu(out, division?.part);
  else for (const notice of writePolyMesh(out, mesh)) console.error(notice);
  console.log(`Wrote ${out}.`);
}

export function meshCommand(): Command {
  const partitioner = new Option('--partitioner <name>', 'how to divide it');
  return new Command('mesh')
    .description('inspect, partition or convert a mesh')
    .argument(
      '<input>',
      'a geometry, a Gmsh or Plot3D file, an OpenFOAM polyMesh or case, or a YAML case file',
    )
    .option('--out <path>', 'write a .vtu file, or a folder that is an OpenFOAM polyMesh')
    .option('--overwrite', 'replace the mesh that is already there')
    .option('--parts <count>', 'divide it as a run on this many threads would', wholeNumber)
    .addOption(partitioner.choices(['metis', 'bisection']))
    .option('--set <key=value>', 'change a value of a case, as in mesh.scale=0.001', append)
    .action(inspectMesh);
}
