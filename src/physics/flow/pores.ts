import { type Operand, inCells } from '../../fv/fields/formulas.js';
import type { VectorField } from '../../fv/fields/vector-field.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { Zoned, byZone } from '../zones.js';
import type { PoreSetting, SharedSettings } from './settings.js';

/** The porous medium in each owned and halo cell. Collective. */
export class Pores {
  /** ε */
  readonly porosities: Float64Array;
  /** The fluid volume εV of each cell [m³]. */
  readonly volumes: Float64Array;
  /** 1 / K [1/m²] */
  readonly darcy: Float64Array;
  /** c / √K [1/m] */
  readonly forchheimer: Float64Array;

  /** Left out if no zone is porous. */
  static of(mesh: Subdomain, { zones = {} }: SharedSettings): Pores | undefined {
    return Object.values(zones).some((zone) => zone.porous) ? new Pores(mesh, zones) : undefined;
  }

  private constructor(
    private readonly mesh: Subdomain,
    zones: NonNullable<SharedSettings['zones']>,
  ) {
    const clear = { porosity: 1, permeability: Infinity, forchheimer: 0 };
    const zoned = new Zoned(
      mesh,
      ['porous'],
      clear,
      byZone(zones, (zone) => zone.porous),
    );
    const field = (read: (setting: PoreSetting) => number): Float64Array => {
      const values = mesh.newCellArray();
      zoned.choices.forEach((choice, cell) => (values[cell] = read(zoned.options[choice].setting)));
      mesh.exchange(values);
      return values;
    };
    this.porosities = field(({ porosity }) => porosity);
    this.darcy = field(({ permeability }) => 1 / permeability);
    this.forchheimer = field(
      ({ permeability, forchheimer }) => forchheimer / Math.sqrt(permeability),
    );
    this.volumes = mesh.newOwnedArray();
    inCells(mesh)`${this.volumes} = ${this.porosities} * ${mesh.volumes}`;
  }

  /** Sets `out` to R = μ/K + ρ c |u|/√K in the drag R u, by Darcy and Forchheimer [kg/(m³ s)]. */
  findResistivity(
    out: Float64Array,
    {
      velocity,
      density,
      relativeDensity,
    }: { velocity: VectorField; density: number; relativeDensity: Operand },
    viscosity: Operand,
  ): void {
    const { mesh, darcy, forchheimer } = this;
    const [u, v = 0, w = 0] = velocity.values;
    inCells(
      mesh,
    )`${out} = ${viscosity} * ${darcy} + ${density} * ${relativeDensity} * ${forchheimer} * sqrt(${u} * ${u} + ${v} * ${v} + ${w} * ${w})`;
    mesh.exchange(out);
  }
}
