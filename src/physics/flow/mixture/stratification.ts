import {
  inCells,
  onFaces,
  onInnerFaces,
  sumInto,
  type Indexed,
  type Operand,
} from '../../../fv/fields/formulas.js';
import { interpolationOn } from '../../../fv/interpolation.js';
import type { Sharpening } from '../../../fv/phases/sharpening.js';
import { findVerticalRanges } from '../../../fv/phases/vertical-ranges.js';
import { TRACE, ABSENT, type MixturePhase } from './mixture-phase.js';
import type { MixtureParts } from './parts.js';

/** Buoyancy fades once the cell that a phase would come from has less than this share of its fraction at the face. */
const DEPLETED = 0.05;
/** Two fluids count as segregated from where a fraction spans the first of these around a cell, and wholly at the second. */
const SEGREGATED = [0.5, 0.8];
/** The most that sharpening moves in a step, as a share of what lies on the wrong side of a face. */
const SHARPENING = 0.25;
/** A level cuts several skewed cells in a row, so the pure fluids are sought this many neighbours away. */
const SKEWED_RINGS = 3;

/**
 * What becomes of two phases where the heavy one lies under the light one. Smooth fields are not affected.
 *
 * Buoyancy drives the heavy phase down only while there is some of it above, and some of the light one
 * below. Where either has run out the two share their weight, and so do not slip.
 *
 * At an interface, any flux mixes a little of each phase into the other, which raises their centre of
 * mass at no cost. That energy would drive currents for ever, so a sharpening flux takes it back.
 * Methods are collective.
 */
export class Stratification {
  /** It is left out for grains without friction, which have no surface at rest. */
  readonly sharpening?: Sharpening;
  /** The places of its phases. */
  readonly members: readonly number[];
  /** 1 on the faces of an interface with the heavy phase below, and 0 away from it. */
  private readonly interfaceFaces?: Float64Array;
  /** The buoyancy that the two share, along the way across each face [Pa]. */
  private readonly sharedBuoyancy: Float64Array;

  constructor(
    private readonly mixture: MixtureParts,
    private readonly heavy: MixturePhase,
    private readonly light: MixturePhase,
  ) {
    const { phases, moving, faces, solids } = mixture;
    this.members = [heavy, light].map((phase) => phases.indexOf(phase));
    this.sharedBuoyancy = faces.newArray();
    if (!light.isFluid || !(heavy.isFluid || solids?.contacts)) return;
    this.interfaceFaces = faces.newArray();
    this.sharpening = {
      members: [moving.indexOf(heavy), moving.indexOf(light)],
      shares: faces.newArray(),
      fluxes: faces.newArray(),
    };
  }

  /** 1 on the faces above loose grains, which the fluid leaves without drag. */
  get clearShares(): Operand {
    return (this.heavy.isGranular && this.interfaceFaces) || 0;
  }

  /**
   * Adds to the `weights` of its phases, and to the `excess` that all have. Where the interface lies is
   * judged only if it `isFirst` in a step, or iterations would switch back and forth. It leaves scratch arrays behind.
   */
  update(weights: readonly Float64Array[], excess: Float64Array, isFirst: boolean): void {
    const { heavy, light, sharedBuoyancy, sharpening, interfaceFaces } = this;
    const { mesh, solids } = this.mixture;
    if (sharpening && interfaceFaces) {
      const isAtSurface = heavy.isFluid
        ? this.findInterface(excess)
        : solids?.contacts?.looseShares;
      if (isFirst && isAtSurface) this.sharpen(sharpening, interfaceFaces, isAtSurface);
    }
    if (isFirst) this.findSharedBuoyancy();
    const [ofHeavy, ofLight] = this.members.map((k) => weights[k]);
    onFaces(
      mesh,
    )`${ofHeavy} -= ${light.faceFraction} * ${sharedBuoyancy}; ${ofLight} += ${heavy.faceFraction} * ${sharedBuoyancy}`;
  }

  private findSharedBuoyancy(): void {
    const { heavy, light, sharedBuoyancy, interfaceFaces = 0 } = this;
    const { mesh, faces, phases, gravity, solids } = this.mixture;
    const { above, below, faceBodyForce: fall } = gravity;
    const [alpha, epsilon] = [heavy.faceFraction, light.faceFraction];
    const trace = TRACE / (1 + phases.length * TRACE);
    const p = heavy.isGranular ? solids?.pressure.values : undefined;
    const buoyancy = faces.newArray();
    const [heavyAbove, lightBelow] = [
      above(heavy.regularisedFraction),
      below(light.regularisedFraction),
    ];
    const [unborne, supply] = [sharedBuoyancy, faces.newArray()];
    // What no pressure of grains bears is all shared at an interface, and elsewhere as far as the supply
    // of the heavy phase from above, or of the light one from below, has run out.
    onFaces(mesh)`${buoyancy} = (${heavy.faceDensity} - ${light.faceDensity}) * abs(${fall});
      ${unborne} = ${buoyancy} - (${p ? below(p) : 0} - ${p ? above(p) : 0}) / ${alpha};
      ${supply} = min(1, max(0, ${heavyAbove} - ${trace}) / (${DEPLETED} * abs(${alpha} - ${trace}) + ${ABSENT}))
        * min(1, max(0, ${lightBelow} - ${trace}) / (${DEPLETED} * abs(${epsilon} - ${trace}) + ${ABSENT}));
      ${sharedBuoyancy} = (${interfaceFaces} * ${unborne} + (1 - ${interfaceFaces}) * max(0, min(${unborne}, ${buoyancy})) * (1 - ${supply}))
        * ${fall} / (abs(${fall}) + ${Number.MIN_VALUE}) / ${this.movingFraction()}`;
  }

  /** Its flux has at most the speed of a gravity wave one cell long, and takes the place of slip. */
  private sharpen(
    { shares, fluxes }: Sharpening,
    interfaceFaces: Float64Array,
    isAtSurface: Float64Array,
  ): void {
    const { heavy, light } = this;
    const { mesh, faces, gravity, rate } = this.mixture;
    const { above, below, faceBodyForce: fall } = gravity;
    const g = Math.hypot(...gravity.vector) || 1;
    const contrast = (heavy.density - light.density) / (heavy.density + light.density);
    const [upper, lower] = [above(heavy.regularisedFraction), below(light.regularisedFraction)];
    const [over, under] = [above(gravity.halfHeights), below(gravity.halfHeights)];
    // A face counts while its two cells hold less of the phases that would cross it than it has itself.
    onInnerFaces(
      mesh,
    )`${interfaceFaces} = abs(${gravity.faceSigns}) * max(${below(isAtSurface)}, ${heavy.isFluid ? above(isAtSurface) : 0})
      * min(1, max(0, 2 - 2 * ${upper} * ${lower} / (${heavy.faceFraction} * ${light.faceFraction})))`;
    // Two cells that one level cuts are in order already, though the upper one has some of the heavy phase.
    onInnerFaces(mesh)`${shares} = ${interfaceFaces} * ${gravity.faceHeights};
      ${fluxes} = ${interfaceFaces} * ${faces.areaOverDistance} * ${1 / g} * ${fall}
        * min(sqrt(${contrast} * abs(${fall})), ${(SHARPENING * rate) / g} * abs(${fall}))
        * min(1, max(0, 1 + (abs(${fall}) - ${over} - ${under}) / (2 * (${over} * ${upper} + ${under} * ${lower}) + ${Number.MIN_VALUE})))`;
  }

  /**
   * Returns a new array that is 1 in the cells of an interface and 0 where the fluids are mixed, with a fresh
   * halo. The heavy fluid lies at the bottom of such a cell, so the `excess` of its weight is put there.
   */
  private findInterface(excess: Float64Array): Float64Array {
    const { mesh, faces, gravity, moving } = this.mixture;
    const { faceBodyForce: fall, toFaces: z, halfHeights: G } = gravity;
    const alpha = this.heavy.regularisedFraction;
    const isSkewed = interpolationOn(mesh).skews !== undefined;
    const { above, below } = findVerticalRanges(
      mesh,
      gravity.faceSigns,
      alpha,
      isSkewed ? SKEWED_RINGS : 1,
    );
    const [from, to] = SEGREGATED;
    const [segregation, span, filled] = [0, 1, 2].map(() => mesh.newCellArray());
    inCells(mesh)`${span} = ${below} - ${above};
      ${segregation} = min(1, max(0, ${1 / (to - from)} * (${span} - ${from})))
        * ${moving.length > 2 ? this.findLightShares() : 1};
      ${filled} = (${alpha} - ${above}) / max(${span}, ${from});
      ${span} *= ${segregation}`;
    for (const values of [segregation, span, filled]) mesh.exchange(values);

    // From the top of a cell down to the depth z, that is its weight less what an even mixture's would be.
    const [way, depth] = [faces.newArray(), faces.newArray()];
    for (const sign of [1, -1]) {
      const at = (values: Float64Array): Indexed =>
        sign > 0 ? faces.atOwner(values) : faces.atNeighbour(values);
      onInnerFaces(mesh)`${depth} = ${at(G)} + ${z} - ${sign > 0 ? 0 : fall};
        ${way} += ${sign} * ${at(span)} * (max(0, ${depth} - 2 * ${at(G)} * (1 - ${at(filled)})) - ${at(filled)} * ${depth})`;
    }
    if (isSkewed)
      onInnerFaces(
        mesh,
      )`${way} += max(${faces.atOwner(segregation)}, ${faces.atNeighbour(segregation)})
        * (${z} - 0.5 * ${fall}) * (${faces.atOwner(alpha)} - ${faces.atNeighbour(alpha)})`;
    onInnerFaces(mesh)`${excess} += ${this.heavy.density - this.light.density} * ${way}`;
    return segregation;
  }

  /** A new array of the light phase's share in all that is lighter than the heavy one. */
  private findLightShares(): Float64Array {
    const { mesh, moving } = this.mixture;
    const shares = mesh.newCellArray();
    const lighter = moving.filter(({ density }) => density < this.heavy.density);
    sumInto(
      shares,
      lighter.map(({ regularisedFraction }) => regularisedFraction),
    );
    inCells(mesh)`${shares} = ${this.light.regularisedFraction} / ${shares}`;
    return shares;
  }

  /** The share of each face that frozen phases leave. */
  private movingFraction(): Operand {
    const { faces, moving, phases } = this.mixture;
    if (moving.length === phases.length) return 1;
    const sum = faces.newArray();
    sumInto(
      sum,
      moving.map(({ faceFraction }) => faceFraction),
    );
    return sum;
  }
}
