import type { QuantitySetting } from '../expression/quantity.js';
import { piecewise, type Property } from '../fv/property.js';
import { findCell } from '../mesh/find-cell.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { SettingError, type KeyPath } from '../support/errors.js';
import { resolveName } from './names.js';

/** Visits the owned cells of the zones that a name or wildcard stands for. */
export function forEachZoneCell(
  mesh: Subdomain,
  given: string,
  key: KeyPath,
  visit: (cell: number) => void,
): void {
  for (const name of resolveName(given, mesh.zones, 'zone', key))
    mesh.zones.get(name)?.forEach((cell) => visit(cell));
}

/** Refuses a zone that the mesh lacks, even if the case gives it no value. */
export function checkZoneNames(mesh: Subdomain, zones: object): void {
  for (const name of Object.keys(zones)) forEachZoneCell(mesh, name, ['zones', name], () => {});
}

/** The name of each zone that gives a value, with that value. */
export function byZone<Zone, Setting>(
  zones: Readonly<Record<string, Zone>>,
  read: (zone: Zone) => Setting | undefined,
): [string, Setting][] {
  return Object.entries(zones).flatMap(([name, zone]): [string, Setting][] => {
    const setting = read(zone);
    return setting === undefined ? [] : [[name, setting]];
  });
}

/** A value that the case gives at its top level, which zones may override. */
export class Zoned<Setting> {
  /** The values in use, each with its key. */
  readonly options: { setting: Setting; key: KeyPath }[] = [];
  /** Which of them each owned cell has. Empty if there is only one. */
  readonly choices: Int32Array;

  /** `path` is its key in the case and in each zone. Collective. */
  constructor(
    private readonly mesh: Subdomain,
    path: KeyPath,
    general: Setting | undefined,
    given: readonly [string, Setting][],
  ) {
    if (general !== undefined) this.options.push({ setting: general, key: path });
    const choices = (this.choices = new Int32Array(given.length > 0 ? mesh.cellCount : 0));
    const generalChoice = this.options.length - 1;
    choices.fill(generalChoice);

    for (const [name, setting] of given) {
      const key = ['zones', name, ...path];
      const choice = this.options.push({ setting, key }) - 1;
      forEachZoneCell(mesh, name, ['zones', name], (cell) => {
        if (choices[cell] !== generalChoice && choices[cell] !== choice) {
          const other = this.options[choices[cell]].key[1];
          const problem = `The zones "${other}" and "${name}" overlap, and both give this value.`;
          throw new SettingError(key, `${problem} Give it in only one of them.`);
        }
        choices[cell] = choice;
      });
    }
    const bare = generalChoice < 0 && findCell(mesh, (cell) => !(choices[cell] >= 0));
    if (bare)
      throw new SettingError(
        path,
        `This key is missing, and no zone gives it for ${bare}. Add it.`,
      );
  }

  /** The choice in each owned and halo cell, if there is any to make. Collective. */
  regions(): Float64Array | undefined {
    if (this.options.length === 1) return undefined;
    const regions = this.mesh.newCellArray();
    regions.set(this.choices);
    this.mesh.exchange(regions);
    return regions;
  }

  property(make: (setting: Setting, key: KeyPath) => Property): Property {
    return piecewise(
      this.options.map(({ setting, key }) => make(setting, key)),
      this.choices,
    );
  }
}

/** The settings with each zone's total `power` as a `heatSource`. Collective. */
export function withPowersSpread<Settings extends object>(
  mesh: Subdomain,
  settings: Settings,
): Settings {
  const given: Record<string, { power?: QuantitySetting }> = Reflect.get(settings, 'zones') ?? {};
  if (Object.values(given).every(({ power }) => power === undefined)) return settings;
  const zones = Object.entries(given).map(([name, { power, ...zone }]) => {
    if (power === undefined) return [name, zone];
    const volumes = new Map<number, number>();
    forEachZoneCell(mesh, name, ['zones', name], (cell) => volumes.set(cell, mesh.volumes[cell]));
    const volume =
      mesh.multiplicity * mesh.comm.sum([...volumes.values()].reduce((sum, own) => sum + own, 0));
    return [name, { ...zone, heatSource: dividedBy(power, volume) }];
  });
  return { ...settings, zones: Object.fromEntries(zones) };
}

function dividedBy(setting: QuantitySetting, divisor: number): QuantitySetting {
  if (typeof setting === 'number') return setting / divisor;
  if (typeof setting === 'string') return `(${setting}) / ${divisor}`;
  const { inputs = [], values = [] } = setting.rows ?? {};
  return { ...setting, rows: { inputs, values: values.map((value) => value / divisor) } };
}

/** Each owned cell's zone, counted from 1, or 0 for none. Where zones overlap, the later one counts. */
export function zoneNumbers(mesh: Subdomain, out: Float64Array): Float64Array {
  [...mesh.zones.values()].forEach((cells, k) => cells.forEach((cell) => (out[cell] = k + 1)));
  return out;
}
