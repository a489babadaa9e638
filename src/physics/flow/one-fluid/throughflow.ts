import { CellIntegral } from '../../../fv/cell-integral.js';
import { assign } from '../../../fv/fields/formulas.js';
import type { VectorField } from '../../../fv/fields/vector-field.js';
import { property, type Property } from '../../../fv/property.js';
import type { MeshPart } from '../../../mesh/part.js';
import type { Subdomain } from '../../../mesh/subdomain.js';
import { SettingError } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import type { FlowSettings } from '../../incompressible/schema.js';
import {
  areaOf,
  draw,
  givenFlow,
  volumeRate,
  type FlowRule,
  type Opening,
} from '../boundaries/openings.js';
import { isOpen, vectorProperty, hasMassFlow } from '../boundaries/patches.js';
import type { CompressibleInlets } from '../compressible/inlets.js';
import type { Continuity } from '../continuity.js';

/** An excess below this share of the flows, or of what the walls' speed would carry, is the mesh's doing. */
const SLIGHT = { ofFlows: 2e-3, ofSpeed: 1e-4 };

/**
 * The flow through the boundary wherever the pressure is not given, and the fluid that sources add.
 * In a closed region these have to balance. Every method is collective.
 */
export class Throughflow {
  /** Out of each boundary face that is not open [m³/s]. */
  readonly fluxes: Float64Array;
  /** The fastest that the boundary moves [m/s]. */
  speed = 0;
  private readonly mesh: Subdomain;
  private readonly rules: FlowRule[];
  private readonly draws: { faces: readonly number[]; rate: (time: number) => number }[];
  /** For each region, its developed outlets' faces, if any rank has some. */
  private readonly outlets: (number[] | undefined)[];
  private readonly motions: { faces: readonly number[]; component: Property }[];
  private readonly source?: CellIntegral;
  private readonly density: number;
  private readonly isFixed: boolean;
  private isKnown = false;

  constructor(
    part: MeshPart,
    private readonly openings: readonly Opening[],
    private readonly continuity: Continuity,
    private readonly velocity: VectorField,
    { material: { density }, massSource }: FlowSettings,
    /** Given for a compressible fluid, whose flows need not balance. */
    private readonly inlets?: CompressibleInlets,
  ) {
    const mesh = (this.mesh = part.mesh);
    const { enclosures } = continuity;
    this.density = density;
    this.fluxes = new Float64Array(mesh.boundary.count);
    this.rules = openings.flatMap((opening) => givenFlow(part, opening, density) ?? []);
    this.draws = openings
      .filter(({ patch }) => patch.massOutflow !== undefined)
      .map(({ patch, faces }) => ({
        faces,
        rate: volumeRate(mesh, patch, 'massOutflow', density),
      }));
    const developed = openings.filter(({ patch }) => patch.kind === 'developed');
    this.outlets = enclosures.byRegion(developed.flatMap(({ faces }) => faces));
    if (this.outlets.some((faces, region) => faces && !enclosures.isClosed[region])) {
      const problem = 'Beside a patch with a given pressure, nothing decides how much leaves here.';
      throw new SettingError(developed[0].patch.key, `${problem} Give this one a pressure too.`);
    }
    this.motions = openings.flatMap(({ patch, faces }) => {
      const name = patch.velocity ? 'velocity' : 'movingWall';
      return (patch[name] ? vectorProperty(mesh, patch[name], [...patch.key, name]) : []).map(
        (component) => ({ faces, component }),
      );
    });

    const strength = property(massSource ?? 0, ['massSource']);
    if (massSource !== undefined)
      this.source = new CellIntegral(velocity.components[0].field, [
        strength,
        property(1 / density, []),
      ]);
    const inputs = [
      strength,
      ...this.motions.map(({ component }) => component),
      ...openings.map(({ patch }) => property(patch.massInflow ?? 0, [])),
    ];
    this.isFixed =
      developed.length + this.draws.length === 0 &&
      !(inlets && openings.some(({ patch }) => hasMassFlow(patch))) &&
      !inputs.some((input) => input.variesInTime);
  }

  /** To the time and to the velocity inside. */
  update(time: number): void {
    if (this.isFixed && this.isKnown) return;
    const { fluxes, mesh, velocity } = this;
    this.isKnown = true;
    this.source?.update(time);
    if (this.source) assign(this.continuity.sources, this.source.values);
    fluxes.fill(0);
    for (const rule of this.rules) rule(fluxes, time);
    for (const { faces, rate } of this.draws) draw(fluxes, faces, velocity, rate(time));

    let speed = 0;
    const sites = { points: mesh.boundary.centres, time };
    for (const { faces, component } of this.motions) {
      for (const f of faces) speed = Math.max(speed, Math.abs(component.at(sites, f, NaN)));
    }
    this.speed = mesh.comm.max(speed);
    if (this.inlets) this.inlets.findVolumes(fluxes);
    else if (this.continuity.enclosures.isClosed.includes(true)) this.balance(time);
  }

  /** Copies the fluxes to all the boundary faces that are not open. */
  impose(out: Float64Array): void {
    for (const { patch, faces } of this.openings)
      if (!isOpen(patch)) for (const f of faces) out[f] = this.fluxes[f];
  }

  private balance(time: number): void {
    const { fluxes, mesh } = this;
    const { sources, enclosures } = this.continuity;
    const { count, of } = enclosures.regions;
    const { owner } = mesh.boundary;
    const sums = new Float64Array(3 * count);
    const [excess, crossing, area] = [0, 1, 2].map((k) =>
      sums.subarray(k * count, (k + 1) * count),
    );
    for (let f = 0; f < fluxes.length; f++) {
      excess[of[owner[f]]] -= fluxes[f];
      crossing[of[owner[f]]] += Math.abs(fluxes[f]);
      area[of[owner[f]]] += areaOf(mesh, f);
    }
    for (let cell = 0; this.source && cell < sources.length; cell++) {
      excess[of[cell]] += sources[cell];
      crossing[of[cell]] += Math.abs(sources[cell]);
    }
    mesh.comm.sumEach(sums);

    // Every flow gives up the same small share of itself.
    const shares = excess.map((amount, region) => {
      const outlet = this.outlets[region];
      if (outlet) draw(fluxes, outlet, this.velocity, amount);
      if (outlet || !enclosures.isClosed[region] || amount === 0) return 0;
      const slight = SLIGHT.ofFlows * crossing[region] + SLIGHT.ofSpeed * this.speed * area[region];
      if (Math.abs(amount) > slight) throw this.refusal(region, amount, time);
      return amount / crossing[region];
    });
    for (let f = 0; f < fluxes.length; f++) fluxes[f] += shares[of[owner[f]]] * Math.abs(fluxes[f]);
    for (let cell = 0; this.source && cell < sources.length; cell++)
      sources[cell] -= shares[of[cell]] * Math.abs(sources[cell]);
  }

  private refusal(region: number, excess: number, time: number): SettingError {
    const { mesh, fluxes, density } = this;
    const { owner, patches } = mesh.boundary;
    const show = (volume: number): string =>
      `${formatNumber(volume * density * mesh.multiplicity, 4)} kg/s`;
    const inflows = mesh.sumOverPatches((f) =>
      this.continuity.enclosures.regions.of[owner[f]] === region ? -fluxes[f] : 0,
    );
    const list = patches.map(({ name }, k) => `${name} ${show(inflows[k] + 0)}`).join(', ');
    return new SettingError(
      ['boundaries'],
      `${time > 0 ? `At t = ${time} s, ` : ''}${show(Math.abs(excess))} more ${excess > 0 ? 'enters than leaves' : 'leaves than enters'}, and ` +
        `the fluid is incompressible. The flows inwards are: ${list}. Balance them, or make one patch an outlet with { pressure: 0 }.`,
    );
  }
}
