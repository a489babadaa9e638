import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Case } from '../case/schema.js';
import { CheckpointReader, CheckpointWriter } from '../formats/checkpoint.js';
import type { FaceDetails } from '../mesh/face-details.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { Gather } from '../parallel/gather.js';
import { FILES } from '../results/files.js';
import type { ResultFolder } from '../results/folder.js';
import type { Archive, SolverState } from '../support/archive.js';
import { checksumOf } from '../support/checksum.js';
import { InputError } from '../support/errors.js';
import { formatCount } from '../support/format.js';

/** Raise this whenever what the solver keeps changes. Older checkpoints then open without it. */
const SOLVER_STATE_VERSION = 8;

type Persist = (archive: Archive, solverState?: SolverState) => void;

interface Contents {
  readonly isSteady?: boolean;
  readonly cells: number;
  readonly meshMoments: readonly number[];
  /** A checksum of the equations and their numerical treatment. */
  readonly problem: number;
  readonly values: Record<string, unknown>;
  /** The solver's state, under the name that the format gives it. */
  readonly workings?: { version: number; partition: number; values: Record<string, unknown> };
}

/** Sums over cells that change with their shape, place and order, but hardly with rounding. */
function meshMoments({ comm, cellCount, globalCell, centres, volumes }: Subdomain): number[] {
  const sums = new Float64Array(4);
  for (let cell = 0; cell < cellCount; cell++) {
    const weight = (Math.imul(globalCell[cell] + 1, 0x9e3779b1) >>> 0) / 2 ** 32;
    sums[3] += weight * volumes[cell];
    for (let axis = 0; axis < 3; axis++) sums[axis] += weight * Math.abs(centres[3 * cell + axis]);
  }
  comm.sumEach(sums);
  return [sums[0] + 2 * sums[1] + 3 * sums[2], sums[3]];
}

/** Leaves out what may change without touching the solution so far. */
function problemChecksum(settings: Case): number {
  const aside = { checkpoint: 0, output: 0, probes: 0, lines: 0, exact: 0, partitioner: 0 };
  const time: { end: number; scheme?: string } = { ...settings.time, end: 0 };
  // The two forms of BDF2 keep the same levels.
  if (time.scheme === 'boundedBdf2') time.scheme = 'bdf2';
  const problem = { ...settings, ...aside, events: undefined, time };
  return checksumOf([Buffer.from(JSON.stringify(problem))]);
}

/** Settings are summed with their defaults, so a case that is as it was may have another checksum. */
function describeChange(checksum: number, settings: Case): string {
  if (settings.physics === 'incompressible' && !settings.schemes.convection) {
    const { gradient, correction, ...others } = settings.schemes;
    const schemes = { gradient, correction, convection: 'central' as const, ...others };
    if (checksum === problemChecksum({ ...settings, schemes })) {
      return (
        'The checkpoint was made with central convection, which is no longer the default. The ' +
        'present defaults apply from there on, unless you set schemes.convection: central.'
      );
    }
  }
  if (settings.physics === 'multiphase') {
    const { fractions = 'weller', reconstruction, ...others } = settings.schemes;
    const { algorithm } = settings.solver;
    const solver = { ...settings.solver, algorithm: algorithm === 'auto' ? 'piso' : algorithm };
    const schemes = { ...others, fractions, reconstruction };
    if (checksum === problemChecksum({ ...settings, schemes, solver } as Case))
      return 'The checkpoint was made with earlier defaults. The present ones apply from there on: see CHANGELOG.md.';
  }
  return 'The case has changed since the checkpoint. The changes apply from there on.';
}

/** Saves and restores a run's state. Every method is collective. */
export class Checkpoints {
  private faceGather?: Gather;
  private readonly path: string;

  /** Only rank 0 has the `folder`, whose path all ranks know. */
  constructor(
    folderPath: string,
    private readonly mesh: Subdomain,
    private readonly gather: Gather,
    private readonly settings: Case,
    private readonly folder?: ResultFolder,
  ) {
    this.path = join(folderPath, FILES.checkpoint);
  }

  /** Without its solverState a checkpoint is a tenth of the size, but does not resume to the bit. */
  save(persist: Persist, withSolverState: boolean): void {
    const { mesh, gather } = this;
    this.folder?.add(FILES.checkpoint);
    const writer = new CheckpointWriter(this.path, mesh.comm);
    const saving =
      (values: Record<string, unknown>): Archive['value'] =>
      (name, current) => {
        values[name] = current;
        return current;
      };
    const values = {};
    const solverState = withSolverState
      ? { version: SOLVER_STATE_VERSION, partition: this.partition(), values: {} }
      : undefined;
    const block: ArrayBufferView[] = [];
    const add = (name: string, by: Gather, own: Float64Array): void =>
      writer.addArray(name, by.collect([own]), by.total);
    const archive: Archive = {
      value: saving(values),
      cells: (name, owned) => add(name, gather, owned),
      faces: (name, own) => add(name, this.faces(), this.turn(own.slice())),
    };
    persist(
      archive,
      solverState && {
        value: saving(solverState.values),
        arrays: (...arrays) => void block.push(...arrays),
      },
    );
    const identity = {
      ...(!this.settings.time && { isSteady: true }),
      cells: mesh.totalCells,
      meshMoments: meshMoments(mesh),
      problem: problemChecksum(this.settings),
    };
    writer.finish(block, (): Contents => ({ ...identity, values, workings: solverState }));
  }

  /** Returns whether there was a checkpoint to go on from. */
  restore(persist: Persist, notice: (message: string) => void): boolean {
    const { path, mesh, gather, settings } = this;
    if (!existsSync(path)) {
      notice(`${dirname(path)} has no checkpoint to resume from. Starting from the beginning.`);
      return false;
    }
    const reader = new CheckpointReader<Contents>(path);
    const { contents, arrays, blocks } = reader.index;
    reader.verify(mesh.comm);
    const { isSteady = false } = contents;
    if (isSteady !== !settings.time)
      throw this.mismatch(
        `is from a ${isSteady ? 'steady' : 'transient'} case, and this is not`,
        'case',
      );
    const isSameProblem = contents.problem === problemChecksum(settings);
    // The same blocks give the same cells, though a later release may fit them better to a curved side.
    const otherMesh =
      isSameProblem && 'blocks' in settings.mesh ? undefined : this.otherMesh(contents);
    if (otherMesh && !isSteady) throw this.mismatch(otherMesh, 'mesh');
    if (otherMesh) {
      notice(`The checkpoint ${path} ${otherMesh}. Starting from the beginning.`);
      return false;
    }
    if (!isSameProblem && !isSteady) notice(describeChange(contents.problem, settings));

    const restoring =
      (values: Record<string, unknown>): Archive['value'] =>
      (name, current) =>
        Object.hasOwn(values, name) ? (values[name] as typeof current) : current;
    const read = (name: string, by: Gather, own: Float64Array): void => {
      if (!Object.hasOwn(arrays, name)) {
        // A steady case may have gained a field, which keeps its first guess.
        if (isSteady) return;
        throw this.mismatch(`has no ${name}, so it is from another kind of case`, 'case');
      }
      const slab = new Float64Array(by.range.end - by.range.start);
      reader.read(arrays[name].start + by.range.start * slab.BYTES_PER_ELEMENT, slab);
      by.distribute(own, slab);
    };
    const archive: Archive = {
      isRestoring: true,
      hasCaseChanged: !isSameProblem,
      value: restoring(contents.values),
      cells: (name, owned) => read(name, gather, owned),
      faces: (name, own) => {
        read(name, this.faces(), own);
        this.turn(own);
      },
    };
    const { workings: solverState } = contents;
    const fits =
      solverState?.partition === this.partition() && solverState.version === SOLVER_STATE_VERSION;
    let position = blocks[mesh.comm.rank]?.start;
    const readArrays: SolverState['arrays'] = (...targets) => {
      for (const target of targets) {
        reader.read(position, target);
        position += target.byteLength;
      }
    };
    persist(
      archive,
      fits && isSameProblem
        ? { value: restoring(solverState.values), arrays: readArrays }
        : undefined,
    );
    return true;
  }

  private faces(): Gather {
    const { globalFace, totalFaces } = this.mesh.faceDetails as FaceDetails;
    const places = (): Float64Array => globalFace.map((face) => (face < 0 ? -1 - face : face));
    return (this.faceGather ??= new Gather(this.mesh.comm, places(), totalFaces));
  }

  /** Between this rank's sense of each face and the whole mesh's, in place. */
  private turn(flows: Float64Array): Float64Array {
    const { globalFace } = this.mesh.faceDetails as FaceDetails;
    for (let f = 0; f < flows.length; f++) if (globalFace[f] < 0) flows[f] = -flows[f];
    return flows;
  }

  /** A checksum of which rank has which cell, and in what order. */
  private partition(): number {
    const { comm, globalCell, inner } = this.mesh;
    return comm.sum(checksumOf([Int32Array.of(comm.rank), globalCell, inner.neighbour]) % 2 ** 40);
  }

  /** Says how the checkpoint's mesh differs from this one, if it does. */
  private otherMesh({ cells, meshMoments: saved }: Contents): string | undefined {
    const { mesh } = this;
    const isAlike = meshMoments(mesh).every(
      (moment, k) => Math.abs(moment - saved[k]) <= 1e-9 * moment,
    );
    if (cells === mesh.totalCells && isAlike) return undefined;
    const how =
      cells === mesh.totalCells
        ? 'with as many cells, but in other places or another order'
        : `with ${formatCount(cells)} cells, not ${formatCount(mesh.totalCells)}`;
    return `is from another mesh, ${how}`;
  }

  private mismatch(cause: string, what: 'case' | 'mesh'): InputError {
    return new InputError(
      `The checkpoint ${this.path} ${cause}. Go back to that ${what}, choose another folder, or ` +
        'start again with --overwrite in place of --resume.',
    );
  }
}
