import { findEarlierResult } from '../case/earlier-result.js';
import type { Case } from '../case/schema.js';
import { exactly } from '../expression/interval.js';
import type { Quantity } from '../expression/quantity.js';
import { VtuReader } from '../formats/vtu-reader.js';
import { centroidOf } from '../formats/vtu-shapes.js';
import { NearestPoints } from '../mesh/nearest-points.js';
import type { FieldName } from '../physics/model.js';
import { countFrom } from '../support/count-from.js';
import { SettingError } from '../support/errors.js';

/** The last state of another run, as functions of the place. */
export class EarlierState {
  private readonly arrays: Map<string, Float64Array>;
  private readonly count: number;
  private readonly trees: Record<'all' | 'fluid', NearestPoints>;

  constructor(folder: string) {
    const reader = new VtuReader(findEarlierResult(folder).path);
    const grid = reader.grid();
    const cells = countFrom(0, (this.count = grid.types.length));
    this.arrays = new Map(
      reader.cellArrays.map((array) => [array.name, reader.cellValues(array, this.count)]),
    );
    const centres = new Float64Array(3 * this.count);
    for (const cell of cells) centres.set(centroidOf(grid, cell), 3 * cell);
    // A solid is written with neither pressure nor velocity.
    const [p, u] = [this.arrays.get('pressure'), this.arrays.get('velocity')];
    const fluid = cells.filter(
      (cell) => !p || !u || p[cell] !== 0 || u.subarray(3 * cell, 3 * cell + 3).some(Boolean),
    );
    const all = new NearestPoints(centres, cells);
    this.trees = {
      all,
      fluid: fluid.length % this.count === 0 ? all : new NearestPoints(centres, fluid),
    };
  }

  /** One for each component, or none if it lacks the field. */
  quantities(name: string): Quantity[] {
    const values = this.arrays.get(name) ?? [];
    const width = values.length / this.count;
    const tree = this.trees[name === 'temperature' ? 'all' : 'fluid'];
    return Array.from({ length: width }, (_, k) => {
      const at = (x: number, y: number, z: number): number =>
        tree.interpolate([x, y, z], (cell) => values[width * cell + k]);
      return {
        at,
        enclose: ({ x, y, z }) => exactly(at(x.low, y.low, z.low)),
        variesInSpace: true,
        variesInTime: false,
        variesWithField: false,
      };
    });
  }

  /** The settings with its fields as the initial values of those that both have. */
  appliedTo(settings: Case, fields: readonly FieldName[], dimensions: number): Case {
    const initial: Record<string, unknown> = { ...Reflect.get(settings, 'initial') };
    const ofPhases: Record<string, string> = {
      fraction: 'fractions',
      velocity: 'velocities',
      temperature: 'temperatures',
    };
    const isMixture = settings.physics === 'multiphase';
    const shared = fields.filter(({ name }) => this.arrays.has(name));
    if (shared.length === 0)
      throw new SettingError(
        ['initial', 'from'],
        'That result has none of the fields of this case. Name another.',
      );
    if (isMixture && shared.some(({ name }) => name.startsWith('fraction.')))
      initial.fractions = {};
    for (const { name, isVector } of shared) {
      const found = this.quantities(name);
      const value = isVector ? found.slice(0, dimensions) : found[0];
      const [, kind, phase] = /^([^.]*)\.?(.*)$/s.exec(name) ?? [];
      if (!isMixture || name === 'pressure') {
        if (['velocity', 'pressure', 'temperature', 'scalar'].includes(name)) initial[name] = value;
      } else if (ofPhases[kind] && name !== `fraction.${Object.keys(settings.phases)[0]}`)
        initial[ofPhases[kind]] = { ...(initial[ofPhases[kind]] as object), [phase]: value };
    }
    const zones = Object.entries<object>(Reflect.get(settings, 'zones') ?? {}).map(
      ([name, zone]) => [name, { ...zone, initial: undefined }],
    );
    return { ...settings, initial, zones: Object.fromEntries(zones) } as Case;
  }
}
