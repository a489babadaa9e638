import type { Laplacian } from '../fv/diffusion/laplacian.js';
import { changeAlong } from '../fv/gradients/cell-gradients.js';
import type { Term } from '../fv/terms/term.js';
import { release } from '../kernels/arena.js';
import type { Subdomain } from '../mesh/subdomain.js';
import { difference } from '../mesh/vectors.js';
import { type OutputField, type Model, type Log, magnitudesOf } from '../physics/model.js';
import { zoneNumbers } from '../physics/zones.js';
import { countFrom } from '../support/count-from.js';

export const ZONE_STATISTICS = ['min', 'mean', 'max'] as const;
export type ZoneStatistics = Readonly<Record<(typeof ZONE_STATISTICS)[number], number>>;

/** `volume` [m³], any `power` [W], the `heatFlow` from each other zone [W], and each field's statistics by its name. */
export type ZoneSummary = {
  readonly volume: number;
  readonly power?: number;
  readonly heatFlow?: Readonly<Record<string, number>>;
} & Readonly<Record<string, ZoneStatistics>>;

/** A face at which a zone ends inside the mesh, seen from one of its owned cells. */
interface Border {
  readonly face: number;
  readonly cell: number;
  readonly beyond: number;
  /** From the cell's centre to the face's [m]. */
  readonly way: Float64Array;
}

interface Zone {
  readonly cells: Int32Array;
  readonly volume: number;
  readonly borders: readonly Border[];
  readonly boundaryFaces: Int32Array;
}

/** What is read off each zone of the mesh. Every method is collective. */
export class ZoneReadings {
  readonly zones = new Map<string, Zone>();

  /** Call while the mesh has the geometry of its inner faces. */
  constructor(private readonly mesh: Subdomain) {
    const { inner, boundary, centres, volumes, cellCount } = mesh;
    for (const [name, cells] of mesh.zones) {
      const isInside = new Float64Array(cellCount + mesh.haloCount);
      for (const cell of cells) isInside[cell] = 1;
      mesh.exchange(isInside);
      const borders: Border[] = [];
      for (let face = 0; face < inner.count; face++) {
        const [P, N] = [inner.owner[face], inner.neighbour[face]];
        const cell = isInside[P] ? P : N;
        if (isInside[P] === isInside[N] || cell >= cellCount) continue;
        const way = new Float64Array(3);
        difference(way, mesh.innerGeometry.centres, face, centres, cell);
        borders.push({ face, cell, beyond: P + N - cell, way });
      }
      const volume = mesh.comm.sum(cells.reduce((sum, cell) => sum + volumes[cell], 0));
      const boundaryFaces = countFrom(0, boundary.count).filter((f) => isInside[boundary.owner[f]]);
      this.zones.set(name, { cells, volume, borders, boundaryFaces });
    }
  }

  /** For each of the named zones. A temperature's extremes include the zone's surface, where a layer has its peak. */
  statistics(field: OutputField, names: Iterable<string> = this.zones.keys()): ZoneStatistics[] {
    const { mesh } = this;
    const { comm, volumes } = mesh;
    const values = new Float64Array(mesh.cellCount + mesh.haloCount);
    values.set(magnitudesOf(field));
    const [component] = field.components;
    const reading =
      field.name === 'temperature' && (component.part?.isWhole ?? true)
        ? component.read()
        : undefined;
    if (reading) mesh.exchange(values);
    return Array.from(names, (name) => {
      const { cells, volume, borders, boundaryFaces } = this.zones.get(name) as Zone;
      let [min, max, integral] = [Infinity, -Infinity, 0];
      const admit = (value: number): void => {
        min = Math.min(min, value);
        max = Math.max(max, value);
      };
      for (const cell of cells) {
        admit(values[cell]);
        integral += volumes[cell] * values[cell];
      }
      if (reading) {
        for (const { cell, beyond, way } of borders) {
          const [own, other] = [values[cell], values[beyond]];
          const onFace = own + changeAlong(reading.gradients, cell, way, 0);
          admit(Math.min(Math.max(onFace, Math.min(own, other)), Math.max(own, other)));
        }
        for (const f of boundaryFaces) admit(reading.onBoundary?.(f) ?? min);
      }
      return { min: comm.min(min), mean: comm.sum(integral) / volume, max: comm.max(max) };
    });
  }

  summary({ fields, heat }: Model): Record<string, ZoneSummary> | undefined {
    if (this.zones.size === 0) return undefined;
    const statistics = fields.map((field) => this.statistics(field));
    const powers = heat?.source && this.powers(heat.source);
    const flows = heat && this.heatFlows(heat.conduction);
    return Object.fromEntries(
      [...this.zones].map(([name, { volume }], k) => [
        name,
        {
          ...Object.fromEntries(fields.map((field, l) => [field.name, statistics[l][k]])),
          volume: volume * this.mesh.multiplicity,
          ...(powers && { power: powers[k] }),
          ...(flows && { heatFlow: flows[k] }),
        } as ZoneSummary,
      ]),
    );
  }

  /** The columns of zones.csv. */
  log({ fields, heat }: Model): Log {
    const columns = [
      ...fields.flatMap(({ name }) => ZONE_STATISTICS.map((kind) => `${name}.${kind}`)),
      ...(heat?.source ? ['power'] : []),
    ];
    const names = [...this.zones.keys()];
    return {
      header: names.flatMap((zone) => columns.map((column) => `${zone}.${column}`)),
      row: () => {
        const statistics = fields.map((field) => this.statistics(field));
        const powers = heat?.source && this.powers(heat.source);
        return names.flatMap((_, k) => [
          ...statistics.flatMap((own) => ZONE_STATISTICS.map((kind) => own[k][kind])),
          ...(powers ? [powers[k]] : []),
        ]);
      },
    };
  }

  private powers(source: Term): Float64Array {
    const { mesh } = this;
    const released = mesh.newCellArray();
    source.addTo(released, mesh.multiplicity);
    const powers = Float64Array.from(this.zones.values(), ({ cells }) =>
      cells.reduce((sum, cell) => sum + released[cell], 0),
    );
    release(released);
    mesh.comm.sumEach(powers);
    return powers;
  }

  /** For each zone, what is conducted into it from each that it touches. */
  private heatFlows(conduction: Laplacian): Record<string, number>[] {
    const { mesh } = this;
    const names = [...this.zones.keys()];
    const numbers = zoneNumbers(mesh, new Float64Array(mesh.cellCount + mesh.haloCount));
    mesh.exchange(numbers);
    return [...this.zones.values()].map(({ borders }) => {
      const inflows = conduction.innerInflows(borders.map(({ face }) => face));
      const [totals, faces] = [0, 1].map(() => new Float64Array(names.length + 1));
      borders.forEach(({ face, cell, beyond }, k) => {
        totals[numbers[beyond]] +=
          (cell === mesh.inner.owner[face] ? 1 : -1) * inflows[k] * mesh.multiplicity;
        faces[numbers[beyond]]++;
      });
      for (const sums of [totals, faces]) mesh.comm.sumEach(sums);
      return Object.fromEntries(
        names.flatMap((name, k) => (faces[k + 1] > 0 ? [[name, totals[k + 1]]] : [])),
      );
    });
  }
}
