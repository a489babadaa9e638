import { compileQuantity } from '../../expression/quantity.js';
import type { FlowFaces } from '../../fv/flow/faces.js';
import { TimeLevels } from '../../fv/fields/time-levels.js';
import { allocate } from '../../kernels/arena.js';
import { kernels } from '../../kernels/kernels.js';
import { SettingError } from '../../support/errors.js';
import { dragTable, type DragLaw } from './drag.js';
import { parsePair } from './pair-names.js';
import type { Phase } from './phase.js';
import type { PairSetting } from './schema.js';

/** The forces between two phases, which are equal and opposite. Arrays for cells include the halo. */
export class Pair {
  /** The places of its phases. The first is the dispersed one. */
  readonly members: readonly [number, number];
  /** β: the force on unit volume of the mixture, for unit slip. */
  readonly drags: Float64Array;
  readonly faceDrags: Float64Array;
  /** The virtual mass in unit volume of the mixture. */
  readonly masses?: { readonly cells: Float64Array; readonly faces: Float64Array };
  /** The slip speed that the drag is taken at. */
  readonly slips: Float64Array;
  readonly trends: readonly TimeLevels[];
  private readonly first: Phase;
  private readonly second: Phase;
  private readonly isBlended: boolean;
  private readonly law: DragLaw;
  private readonly resistances: Float64Array;

  constructor(
    readonly name: string,
    private readonly setting: PairSetting,
    phases: readonly Phase[],
    private readonly faces: FlowFaces,
  ) {
    const { mesh } = faces;
    const { names = [], isBlended = false } = parsePair(name) ?? {};
    const [k, l] = names.map((member) => phases.findIndex((phase) => phase.name === member));
    this.members = [k, l];
    [this.first, this.second, this.isBlended] = [phases[k], phases[l], isBlended];
    this.law = this.findLaw();
    [this.drags, this.resistances] = [mesh.newCellArray(), mesh.newCellArray()];
    this.faceDrags = faces.newArray();
    if (setting.virtualMass > 0)
      this.masses = { cells: mesh.newCellArray(), faces: faces.newArray() };
    this.slips = allocate(Float64Array, mesh.cellCount);
    this.trends = [
      new TimeLevels(`slip.${name}`, this.slips, 'cells'),
      new TimeLevels(`resistance.${name}`, this.resistances.subarray(0, mesh.cellCount), 'cells'),
    ];
  }

  /** Follows the velocities and the presences. `rate` is 1 / step. Collective. */
  update(rate: number): void {
    const { first, second, faces, drags, resistances, masses } = this;
    const { mesh } = faces;
    this.findResistances(rate);
    mesh.exchange(resistances);
    kernels.multiplyAndDot(drags, first.presences, resistances, drags.length);
    kernels.multiplyAndDot(drags, second.presences, drags, drags.length);
    const atFaces = [first.facePresences, second.facePresences] as const;
    kernels.findFaceDrags(this.faceDrags, drags, resistances, ...atFaces, ...faces.all);
    if (!masses) return;

    const [own, other] = [first.presences, second.presences];
    const [ownDensity, density] = [first.setting.density, second.setting.density];
    for (let P = 0; P < drags.length; P++) {
      const displaced = this.isBlended ? other[P] * density + own[P] * ownDensity : density;
      masses.cells[P] = this.setting.virtualMass * own[P] * other[P] * displaced;
    }
    faces.interpolate(masses.faces, masses.cells);
  }

  /** Where drag outweighs inertia, a slip that followed at once would swing from step to step. */
  private findResistances(rate: number): void {
    const { first, second, slips, resistances, law } = this;
    const [own, other] = [first.presences, second.presences];
    const [[u, v, w], [U, V, W]] = [first.velocities, second.velocities];
    for (let P = 0; P < slips.length; P++) {
      const x = u[P] - U[P];
      const y = v ? v[P] - V[P] : 0;
      const z = w ? w[P] - W[P] : 0;
      const slip = Math.sqrt(x * x + y * y + z * z);
      const pull = resistances[P] * (other[P] / first.inertia + own[P] / second.inertia);
      slips[P] += (slip - slips[P]) * ((rate + pull) / (rate + 3 * pull) || 1);
      resistances[P] = law(slips[P], other[P], own[P]);
    }
  }

  private findLaw(): DragLaw {
    const { first, second, setting, name } = this;
    const { make, usual = NaN } = dragTable[setting.drag];
    const lawOf = (dispersed: Phase, { setting: { density, viscosity = NaN } }: Phase): DragLaw => {
      const { diameter = NaN } = dispersed.setting;
      return make({ diameter, density, viscosity, coefficient: setting.coefficient ?? usual });
    };
    const [forward, backward] = [lawOf(first, second), lawOf(second, first)];
    // Ferreira (2019), equation 7, made symmetric.
    const law: DragLaw =
      this.isBlended && setting.drag !== 'constant'
        ? (slip, other, own) => other * forward(slip, other, own) + own * backward(slip, own, other)
        : forward;
    if (setting.correction === undefined) return law;
    const factor = compileQuantity(setting.correction);
    if (Object(setting.correction).rows?.values.some((value: number) => value < 0))
      throw new SettingError(
        ['pairs', name, 'correction'],
        'A factor is below 0. Correct the table.',
      );
    return (slip, voidage, own) => factor.at(0, 0, 0, 0, voidage) * law(slip, voidage, own);
  }
}
