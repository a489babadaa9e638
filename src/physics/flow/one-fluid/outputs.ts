import { newFaceArray } from '../../../fv/fields/face-flux.js';
import { release } from '../../../fv/fields/formulas.js';
import type { Gradients } from '../../../fv/gradients/cell-gradients.js';
import { property } from '../../../fv/property.js';
import type { Reading } from '../../../fv/sampler.js';
import { errorAgainst, statisticsOf, type Statistics } from '../../../fv/statistics.js';
import type { OutputField, SurfaceArray } from '../../model.js';
import { patchNames, totalsByName } from '../../patches.js';
import { heatOnSurface, meansByName } from '../../surface-heat.js';
import { areaOf } from '../boundaries/openings.js';
import { vectorProperty } from '../boundaries/patches.js';
import type { Conservation } from '../compressible/conservation.js';
import { compressibleFields } from '../compressible/outputs.js';
import type { Heat } from '../energy.js';
import { componentOn, type FlowOutputs } from '../model.js';
import { findTractions, PressureFit, type Loads, type Readings } from '../readings.js';
import { typicalValue } from '../transported-scalar.js';
import type { OneFluid } from './one-fluid.js';

/** What a user sees of one fluid. Every method is collective. */
export class OneFluidOutputs implements FlowOutputs {
  readonly fields: readonly OutputField[];
  readonly logs: FlowOutputs['logs'];
  private readonly fit: PressureFit;

  constructor(
    private readonly flow: OneFluid,
    private readonly heat?: Heat,
    private readonly conservation?: Conservation,
  ) {
    const { part, mesh, fluid, pressure, rules, openPressures } = flow;
    this.fit = new PressureFit(mesh, rules);
    const velocities = fluid.velocity.components.map(({ field, diffusion }) =>
      componentOn(part, field.owned, () => diffusion.reading()),
    );
    const readPressure = (): Reading =>
      this.fit.reading(this.pressureGradients(), openPressures.values);
    this.fields = [
      { name: 'velocity', isVector: true, components: velocities },
      { name: 'pressure', components: [componentOn(part, pressure.owned, readPressure)] },
      ...(flow.compression ? compressibleFields(flow, flow.compression.state) : []),
    ];
    this.logs = {
      heatFlow: heat && { header: patchNames(part.whole), row: () => this.heatFlows().values() },
    };
  }

  loads(): Loads {
    const { flow, fit } = this;
    const pressure = fit.onBoundary(this.pressureGradients(), flow.openPressures.values);
    const tractions = flow.fluid.velocity.components.map(
      () => new Float64Array(flow.mesh.boundary.count),
    );
    findTractions(flow, tractions);
    const density = flow.compression?.density;
    const massFlow = density?.massFlux.boundary.map((outflow) => outflow * density.reference);
    return {
      pressure,
      tractions,
      outflows: { flowRate: flow.flux.boundary, ...(massFlow && { massFlow }) },
    };
  }

  readings(forces: ReadonlyMap<string, number[]>): Readings {
    const { heat, flow } = this;
    const { velocity, area, length, temperatureDifference } = flow.settings.reference;
    const unit = velocity && area && 0.5 * flow.fluid.density * velocity ** 2 * area;
    return {
      ...(unit && {
        forceCoefficient: new Map(
          [...forces].map(([name, force]) => [name, force.map((part) => part / unit)]),
        ),
      }),
      ...(heat && { heatFlow: this.heatFlows(), ...this.temperatures(heat) }),
      ...(heat &&
        length &&
        temperatureDifference && {
          nusselt: this.nusseltNumbers(heat, length, temperatureDifference),
        }),
    };
  }

  surface(): SurfaceArray[] {
    const { heat, flow } = this;
    if (!heat) return [];
    const { whole } = flow.part;
    heat.fluid.equation.update(flow.time);
    const { temperature, heatFlux } = heatOnSurface(whole, heat.fluid.diffusion);
    if (heat.matrix) {
      const { part, diffusion } = heat.matrix;
      heatOnSurface(part.mesh, diffusion).heatFlux.forEach((flux, f) => {
        const face = part.wholeBoundaryFace(f);
        if (face >= 0) heatFlux[face] += flux;
      });
    }
    return [
      { name: 'temperature', components: [temperature] },
      { name: 'heatFlux', components: [heatFlux] },
    ];
  }

  findings(time: number): object {
    return {
      errors: this.errors(time),
      drivingForce: this.flow.meanVelocity?.force,
      balances: this.conservation?.balances(),
    };
  }

  checkValues(time: number): void {
    this.errors(time);
  }

  private errors(time: number): Record<string, Statistics> | undefined {
    const { mesh, fluid, pressure, settings } = this.flow;
    const { exact } = settings;
    if (!exact) return undefined;
    const found: Record<string, Statistics> = {};
    if (exact.velocity) {
      const expected = vectorProperty(mesh, exact.velocity, ['exact', 'velocity']);
      const [sites, u] = [pressure.cellSites(time), fluid.velocity.values];
      const missIn = (_: number, cell: number): number =>
        Math.hypot(...expected.map((part, axis) => u[axis][cell] - part.at(sites, cell, NaN)));
      found.velocity = statisticsOf(mesh, pressure.owned.map(missIn));
    }
    for (const field of this.heat ? [pressure, this.heat.fluid.equation.field] : [pressure]) {
      const setting = exact[field.name as 'pressure' | 'temperature'];
      if (setting !== undefined)
        found[field.name] = errorAgainst(field, property(setting, ['exact', field.name]), time);
    }
    return found;
  }

  /** The bulk temperature is that which convection carries, weighted by the mass that crosses. */
  private temperatures({ fluid }: Heat): Readings {
    const { part, flux, compression } = this.flow;
    const { whole } = part;
    const { temperature } = heatOnSurface(whole, fluid.diffusion);
    const carried = newFaceArray(whole);
    fluid.convection?.findFaceValues(carried);
    const convected = carried.slice(whole.inner.count);
    release(carried);
    const outflows = new Float64Array(whole.boundary.count);
    (compression?.density.massFlux ?? flux).boundary.forEach((outflow, f) => {
      const face = part.wholeBoundaryFace(f);
      if (face >= 0) outflows[face] = outflow;
    });
    return {
      temperature: meansByName(whole, temperature),
      bulkTemperature: meansByName(whole, convected, outflows),
    };
  }

  /** Nu = Q L / (k ΔT A) */
  private nusseltNumbers(
    { fluid }: Heat,
    length: number,
    temperatureDifference: number,
  ): Map<string, number> {
    const {
      part: { whole },
      settings,
      time,
    } = this.flow;
    const areas = totalsByName(
      whole,
      whole.sumOverPatches((f) => areaOf(whole, f)),
    );
    const k = typicalValue(
      this.flow.compression?.parts.conductivity ??
        property(settings.material.conductivity ?? 0, []),
      fluid.equation.field,
      time,
    );
    return new Map(
      [...this.heatFlows()].map(([name, heatFlow]) => [
        name,
        (heatFlow * length) / (k * temperatureDifference * (areas.get(name) || 1)),
      ]),
    );
  }

  /** What is conducted in through each patch [W]. */
  private heatFlows(): Map<string, number> {
    const { heat, flow } = this;
    const flows = new Float64Array(flow.part.whole.boundary.patches.length);
    for (const terms of [heat?.fluid, heat?.matrix]) {
      terms?.equation.update(flow.time);
      terms?.diffusion
        .patchInflows()
        .slice(0, flows.length)
        .forEach((inflow, k) => (flows[k] += inflow));
    }
    return totalsByName(flow.part.whole, flows);
  }

  /** Those of the pressure alone, without the forces. */
  private pressureGradients(): Gradients {
    const { driving, pressure, openPressures } = this.flow;
    this.flow.update();
    return driving.faceBodyForce
      ? this.fit.gradients(pressure.owned, openPressures.values)
      : driving.net;
  }
}
