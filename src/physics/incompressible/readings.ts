import { NetGradient } from '../../fv/flow/net-gradient.js';
import { changeAlong, valueAt, type Gradients } from '../../fv/gradients/cell-gradients.js';
import { property } from '../../fv/property.js';
import type { Reading } from '../../fv/sampler.js';
import type { MeshPart } from '../../mesh/part.js';
import { difference } from '../../mesh/vectors.js';
import { AXES } from '../../support/axes.js';
import { areaOf } from '../flow/openings.js';
import type { PatchReadings } from '../flow/patches.js';
import type { Component, Log, OutputField } from '../model.js';
import { forcesByName, patchNames, totalsByName } from '../patches.js';
import { typicalValue } from './carried-scalar.js';
import type { Heat } from './heat.js';
import type { Problem } from './problem.js';

type Totals = Map<string, number>;

/** What a user sees of a flow. Every method is collective. */
export class Readings {
  readonly fields: readonly OutputField[];
  private gradient?: NetGradient;

  constructor(private readonly problem: Problem) {
    const { flow, fluid, passengers } = problem;
    const on = (part: MeshPart, values: Float64Array, read: () => Reading): Component => ({
      owned: () => part.spread(values),
      part,
      read,
    });
    this.fields = [
      {
        name: 'velocity',
        isVector: true,
        components: flow.velocity.components.map(({ field, diffusion }) =>
          on(fluid, field.owned, () => diffusion.reading()),
        ),
      },
      {
        name: 'pressure',
        components: [on(fluid, flow.pressure.owned, () => this.pressureReading())],
      },
      ...passengers.map(({ scalar, part }) => {
        const { equation, diffusion } = scalar.terms;
        const read = (): Reading => (equation.update(flow.time), diffusion.reading());
        return { name: equation.field.name, components: [on(part, equation.field.owned, read)] };
      }),
    ];
  }

  get forceLog(): Log {
    const names = patchNames(this.problem.flow.mesh);
    return {
      header: names.flatMap((name) => AXES.map((axis) => `${name}.${axis}`)),
      row: () => [...this.forces().values()].flat(),
    };
  }

  get heatLog(): Log | undefined {
    const { heat, whole } = this.problem;
    return heat && { header: patchNames(whole), row: () => this.heatFlows().values() };
  }

  patches(): PatchReadings {
    const { flow, heat, passengers, settings } = this.problem;
    const { mesh, density } = flow;
    const { velocity, area, length, temperatureDifference } = settings.reference;
    const readings = new Map(
      patchNames(mesh).map((name): [string, PatchReadings[string]] => [name, {}]),
    );
    const note = (key: string, values: ReadonlyMap<string, number | number[]>, unit = 1): void =>
      values.forEach((value, name) => {
        const reading = Array.isArray(value) ? value.map((part) => part / unit) : value / unit;
        readings.set(name, { ...readings.get(name), [key]: reading });
      });

    note('flowRate', totalsByName(mesh, flow.flux.patchInflows()));
    const forces = this.forces();
    note('force', forces);
    if (velocity && area) note('forceCoefficient', forces, 0.5 * density * velocity ** 2 * area);
    if (heat) note('heatFlow', this.heatFlows());
    if (heat && length && temperatureDifference)
      note('nusselt', this.nusseltNumbers(heat, length, temperatureDifference));
    for (const { scalar } of passengers) {
      const { equation, convection, diffusion } = scalar.terms;
      if (!convection) continue;
      const { name, mesh: own } = equation.field;
      const isHeat = name === 'temperature';
      const inflows = convection.patchInflows();
      if (!isHeat) diffusion.patchInflows().forEach((inflow, k) => (inflows[k] += inflow));
      note(isHeat ? 'enthalpyFlow' : `scalarFlow.${name}`, totalsByName(own, inflows));
    }
    return Object.fromEntries(readings);
  }

  /** Nu = Q L / (k ΔT A) */
  private nusseltNumbers({ fluid }: Heat, length: number, temperatureDifference: number): Totals {
    const { flow, whole, settings } = this.problem;
    const areas = totalsByName(
      whole,
      whole.sumOverPatches((f) => areaOf(whole, f)),
    );
    const conductivity = property(settings.material.conductivity ?? 0, []);
    const k = typicalValue(conductivity, fluid.equation.field, flow.time);
    return new Map(
      [...this.heatFlows()].map(([name, heatFlow]) => [
        name,
        (heatFlow * length) / (k * temperatureDifference * (areas.get(name) || 1)),
      ]),
    );
  }

  /** What is conducted in. */
  private heatFlows(): Totals {
    const { heat, whole, flow } = this.problem;
    const flows = new Float64Array(whole.boundary.patches.length);
    for (const terms of [heat?.fluid, heat?.matrix]) {
      terms?.equation.update(flow.time);
      terms?.diffusion
        .patchInflows()
        .slice(0, flows.length)
        .forEach((inflow, k) => (flows[k] += inflow));
    }
    return totalsByName(whole, flows);
  }

  /** Of the fluid on each patch [N]. */
  private forces(): Map<string, number[]> {
    const { mesh, velocity, driving, rules } = this.problem.flow;
    const { boundary, centres } = mesh;
    const pressures = this.pressureGradients();
    const d = new Float64Array(3);
    const pressureOn = (f: number, patch: number): number => {
      if (rules[patch] === 'given') return driving.boundaryPressures[f];
      difference(d, boundary.centres, f, centres, boundary.owner[f]);
      return valueAt(pressures, boundary.owner[f], d, 0);
    };
    const parts = velocity.components.map(({ diffusion }, axis) => {
      const gradients = diffusion.isCorrected ? diffusion.gradients() : undefined;
      return mesh.sumOverPatches(
        (f, k) =>
          pressureOn(f, k) * boundary.areas[3 * f + axis] - diffusion.boundaryInflow(f, gradients),
      );
    });
    return forcesByName(mesh, parts);
  }

  private pressureReading(): Reading {
    const { mesh, rules, driving } = this.problem.flow;
    const gradients = this.pressureGradients();
    const { centres, owner } = mesh.boundary;
    const d = new Float64Array(3);
    const held: Reading['held'] = (patch, points, f) => {
      difference(d, points, f, centres, f);
      const along = changeAlong(gradients, owner[f], d, 0);
      return rules[patch] === 'given' ? driving.boundaryPressures[f] + along : NaN;
    };
    return { gradients, held, isUnbounded: true };
  }

  /** Those of the pressure alone, without the forces. */
  private pressureGradients(): Gradients {
    const { flow } = this.problem;
    flow.update();
    const { driving, pressure, rules } = flow;
    if (!driving.works) return driving.net;
    this.gradient ??= new NetGradient(pressure, rules);
    this.gradient.boundaryValues.set(driving.boundaryPressures);
    return this.gradient.compute();
  }
}
