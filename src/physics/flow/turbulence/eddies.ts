import type { Medium } from '../../../fv/diffusion/diffusivity.js';
import { DerivedField, type Versioned } from '../../../fv/fields/derived-field.js';
import type { ScalarField } from '../../../fv/fields/scalar-field.js';
import { fieldProperty, type Property } from '../../../fv/property.js';
import { MeshPart } from '../../../mesh/part.js';
import type { FlowPatch } from '../boundaries/patches.js';
import type { TurbulenceSetting } from './schema.js';
import { kaderShare } from './wall-laws.js';
import { Walls } from './walls.js';

/** A quantity that eddies mix, such as heat. */
export interface Mixed {
  /** It lives on the flow's cells, or on the whole mesh. */
  readonly field: ScalarField;
  /** What unit volume holds for a unit of the field: ρc for heat. */
  readonly capacity: number;
  /** The share of each of the flow's cells that carries it, if that is not all. */
  readonly fraction?: Property;
  /** The turbulent Prandtl or Schmidt number. */
  readonly prandtl: number;
}

/** What the rest of a flow reads of its turbulence. `Turbulence` keeps it up to date. Collective. */
export class Eddies implements Versioned {
  version = 0;
  time = 0;
  readonly walls: Walls;
  /** ν_t in each owned and halo cell [m²/s]. */
  readonly viscosity: Float64Array;
  /** On each wall face: y⁺, by the larger of u_τ and C_μ^¼ √k, and the fluid's own ν [m²/s]. */
  readonly onWalls: Record<'yPlus' | 'viscosity', Float64Array>;

  /** `patches` are those of the phase that carries them. */
  constructor(
    readonly part: MeshPart,
    readonly patches: readonly FlowPatch[],
    readonly setting: TurbulenceSetting,
    time?: { readonly end: number },
  ) {
    const { mesh } = part;
    this.walls = new Walls(mesh, patches, time?.end);
    this.viscosity = mesh.newCellArray();
    const [yPlus, viscosity] = [0, 1].map(() => new Float64Array(mesh.boundary.count));
    this.onWalls = { yPlus, viscosity };
  }

  /** Adds to a medium the eddies' diffusivity, capacity ν_t / Pr_t, and Kader's law on its walls. */
  stir(medium: Medium, mixed: Mixed): Medium {
    const { field, capacity, fraction, prandtl } = mixed;
    const [own] = medium.diffusivity;
    const { mesh } = field;
    const part = mesh === this.part.mesh ? new MeshPart(mesh) : this.part;
    const { cellCount, inner, boundary, centres } = part.mesh;
    const resistances = new Float64Array(mesh.boundary.count);
    // Between a fluid and a solid, the layer is a contact resistance, which both ranks at a cut must know.
    const layers = part.isWhole ? undefined : mesh.newCellArray();
    const isFluid = part.isWhole ? undefined : mesh.newCellArray();
    for (let P = 0; isFluid && P < cellCount + part.mesh.haloCount; P++)
      isFluid[part.wholeCell(P)] = 1;

    const inputs = [this, ...(own.inputs ?? []), ...(own.variesWithField ? [field] : [])];
    const total = new DerivedField(mesh, inputs, (values) => {
      const [sites, ownSites] = [field.cellSites(this.time), { points: centres, time: this.time }];
      const shareOf = (P: number): number => fraction?.at(ownSites, P, NaN) ?? 1;
      const ofEddies = (P: number): number => (shareOf(P) * capacity * this.viscosity[P]) / prandtl;
      for (let cell = 0; cell < mesh.cellCount; cell++)
        values[cell] = own.constant ?? own.at(sites, cell, field.values[cell]);
      layers?.fill(0);
      for (const f of this.walls.faces) {
        const P = boundary.owner[f];
        const [cell, face] = [
          part.wholeCell(P),
          part.wholeFace(inner.count + f) - mesh.inner.count,
        ];
        const layer = this.layerOn(f, values[cell], ofEddies(P), shareOf(P) * capacity);
        if (face >= 0) resistances[face] = layer;
        else if (layers) layers[cell] = Math.max(layers[cell], layer);
      }
      if (layers) mesh.exchange(layers);
      for (let P = 0; P < cellCount; P++) values[part.wholeCell(P)] += ofEddies(P);
    });
    const { owner, neighbour } = mesh.inner;
    return {
      ...medium,
      diffusivity: [fieldProperty(total)],
      eddies: { walls: { resistances, version: 0 } },
      contactResistance:
        layers &&
        ((f) =>
          isFluid?.[owner[f]] === isFluid?.[neighbour[f]]
            ? 0
            : layers[owner[f]] + layers[neighbour[f]]),
    };
  }

  /** What Kader's law has beyond the resistance of a face's half cell, for the fluid's and the eddies' Γ. */
  private layerOn(f: number, own: number, ofEddies: number, capacity: number): number {
    const { yPlus, viscosity } = this.onWalls;
    const y = this.walls.depths[f];
    const whole = (y / own) * kaderShare(yPlus[f], (viscosity[f] * capacity) / own);
    return Math.max(0, whole - y / (own + ofEddies));
  }
}
