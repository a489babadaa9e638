import { compileQuantity, type QuantitySetting } from '../../expression/quantity.js';
import type { Range } from '../../expression/ranges.js';
import type { Medium } from '../../fv/diffusion/diffusivity.js';
import { piecewise, property, propertyOf, type Property } from '../../fv/property.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { SettingError, type KeyPath } from '../../support/errors.js';
import { byZone, checkZoneNames, Zoned } from '../zones.js';
import { apparentHeat, liquidFraction } from './melting.js';
import type {
  BodySettings,
  ConductionSettings,
  ConductivitySetting,
  MeltingSetting,
} from './schema.js';

/** What the case says of the solid, cell by cell. Every method is collective. */
export class Materials {
  constructor(
    private readonly mesh: Subdomain,
    private readonly settings: ConductionSettings,
  ) {
    checkZoneNames(mesh, settings.zones);
  }

  quantity(
    path: KeyPath,
    read: (body: BodySettings) => QuantitySetting | undefined,
    range?: Range,
  ): Property {
    return this.zoned(path, read).property((setting, key) => property(setting, key, range));
  }

  /** With any latent heat in it [J/(kg K)]. */
  specificHeat(): Property {
    const sensible = this.zoned(
      ['material', 'specificHeat'],
      (body) => body.material?.specificHeat,
    );
    const latent = this.melting();
    const properties = sensible.options.flatMap(({ setting, key }) =>
      latent.options.map(({ setting: melting }) => {
        const c = compileQuantity(setting);
        return propertyOf(melting ? apparentHeat(c, melting) : c, key, 'positive');
      }),
    );
    const choices = Int32Array.from(
      { length: properties.length > 1 ? this.mesh.cellCount : 0 },
      (_, cell) =>
        (sensible.choices[cell] ?? 0) * latent.options.length + (latent.choices[cell] ?? 0),
    );
    return piecewise(properties, choices);
  }

  /** Gives the liquid fraction of a cell at a temperature. */
  liquidFraction(): (cell: number, T: number) => number {
    const { options, choices } = this.melting();
    return (cell, T) => {
      const { setting } = options[choices[cell] ?? 0];
      return setting ? liquidFraction(setting, T) : 0;
    };
  }

  conductivity(): Medium {
    const key = ['material', 'conductivity'];
    const zoned = this.zoned(key, (body) => body.material?.conductivity);
    const isTensor = zoned.options.some(({ setting }) => Array.isArray(setting));
    const diffusivity = Array.from({ length: isTensor ? 9 : 1 }, (_, k) =>
      zoned.property((setting, at) => this.component(setting, at, Math.floor(k / 3), k % 3)),
    );
    return {
      diffusivity,
      key,
      regions: zoned.regions(),
    };
  }

  /** A latent heat of 0 stands for a material that does not melt. */
  private melting(): Zoned<MeltingSetting | null> {
    const { mesh, settings } = this;
    const read = ({ material }: BodySettings): MeltingSetting | null | undefined =>
      material?.melting?.latentHeat === 0 ? null : material?.melting;
    return new Zoned(
      mesh,
      ['material', 'melting'],
      read(settings) ?? null,
      byZone(settings.zones, read),
    );
  }

  private zoned<Setting>(
    path: KeyPath,
    read: (body: BodySettings) => Setting | undefined,
  ): Zoned<Setting> {
    const { mesh, settings } = this;
    return new Zoned(mesh, path, read(settings), byZone(settings.zones, read));
  }

  /** One entry of the tensor that a single value, a diagonal or a full matrix stands for. */
  private component(
    setting: ConductivitySetting,
    key: KeyPath,
    row: number,
    column: number,
  ): Property {
    const range = row === column ? 'positive' : 'any';
    if (!Array.isArray(setting)) return property(row === column ? setting : 0, key, range);
    const { dimensions } = this.mesh;
    if (setting.length < dimensions) {
      throw new SettingError(key, `The mesh has ${dimensions} dimensions. Give as many entries.`);
    }
    // An unused direction is cut loose, or it would tilt the flux out of the mesh's plane.
    if (Math.max(row, column) >= dimensions && row !== column) return property(0, key);
    if (row >= setting.length) return this.component(setting, key, 0, 0);
    const entry = setting[row];
    if (Array.isArray(entry)) return property(entry[column], [...key, row, column], range);
    return property(row === column ? entry : 0, [...key, row], range);
  }
}
