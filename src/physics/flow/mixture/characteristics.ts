import { valueIn } from '../../../fv/fields/formulas.js';
import { type Complex, pencilEigenvalues } from '../../../linear/direct/pencil.js';
import { findCell } from '../../../mesh/find-cell.js';
import { inner, minus, norm, times, unit, type Vector } from '../../../mesh/vector-algebra.js';
import { gatherAll } from '../../../parallel/gather-all.js';
import type { Characteristics } from '../../model.js';
import { initialMean } from '../thermodynamics/reference-state.js';
import {
  type Row,
  type TwoPhaseState,
  type Formulation,
  addVirtualMass,
} from './formulations/formulation.js';
import { formulationOf } from './formulations/table.js';
import type { Mixture } from './mixture.js';
/** Both phases count as present from this fraction on. */
const PRESENT = 1e-6;
/** A double root is found only to about this share of the slip, so a smaller imaginary part is none. */
const NOISE = 1e-6;

/** Two phases at one point, with what their equations need beyond their state. */
interface Point extends TwoPhaseState {
  /** 1/(ρc²) of each phase [1/Pa], and the derivative of any pressure of grains by its fraction [Pa]. */
  readonly compliances: readonly number[];
  readonly moduli: readonly number[];
  /** The pair's own [kg/m³]. */
  readonly virtualMass: number;
}

/** The roots of det(space − λ time) = 0 for both masses and both momenta, found in the frame of the second phase. */
function speedsAt(point: Point, formulation: Formulation): Complex[] {
  const { fractions, densities, compliances, moduli } = point;
  const frame = point.velocities[1];
  const velocities = point.velocities.map((u) => u - frame);
  const rowOf = (k: number, time: number[], space: number[], ofVelocity: number[]): Row => ({
    time: [...time, ...[0, 1].map((l) => (l === k ? ofVelocity[0] : 0))],
    space: [...space, ...[0, 1].map((l) => (l === k ? ofVelocity[1] : 0))],
  });
  const signs = [1, -1];
  const masses = velocities.map((u, k) => {
    const time = [signs[k], fractions[k] * compliances[k]];
    return rowOf(
      k,
      time,
      time.map((factor) => u * factor),
      [0, fractions[k]],
    );
  });
  const momentum = velocities.map((u, k) => {
    const mass = fractions[k] * densities[k];
    return rowOf(k, [0, 0], [signs[k] * moduli[k], fractions[k]], [mass, mass * u]);
  });
  addVirtualMass(momentum, point.virtualMass, velocities);
  formulation.adapt(momentum, { ...point, velocities });
  const rows = [...masses, ...momentum];
  const noise = NOISE * Math.abs(velocities[0]);
  return pencilEigenvalues(
    rows.map(({ space }) => space),
    rows.map(({ time }) => time),
  )
    .map(({ real, imaginary }) => ({
      real: real + frame,
      imaginary: Math.abs(imaginary) > noise + NOISE ** 2 * Math.abs(real) ? imaginary : 0,
    }))
    .sort((a, b) => a.real - b.real || a.imaginary - b.imaginary);
}

/** Along the slip or, without one, along the flow. */
function pointIn(
  { pairs: [pair], thermodynamics, solids, settings, pressure }: Mixture,
  P: number,
  level: number,
): Point {
  const phases = [pair.first, pair.second];
  const [own, other] = phases.map(({ velocity }) =>
    [0, 1, 2].map((axis) => velocity.values[axis]?.[P] ?? 0),
  );
  const along = [minus(own, other), own, [1, 0, 0]].find((vector) => norm(vector) > 0) as Vector;
  const line = times(
    Math.sign(along.reduce((most, part) => (Math.abs(part) > Math.abs(most) ? part : most))),
    unit(along),
  );
  const states = pair.members.map((k) => thermodynamics?.masses[k].state);
  return {
    fractions: phases.map(({ fraction }) => fraction.values[P]),
    densities: phases.map(({ density, relativeDensity }) => density * valueIn(relativeDensity, P)),
    velocities: [inner(own, line), inner(other, line)],
    pressure: settings.isCompressible ? pressure.values[P] : level,
    areFluids: pair.isOfFluids,
    isCompressible: settings.isCompressible,
    compliances: phases.map(({ variableDensity }, k) =>
      variableDensity && states[k] ? states[k].compressibilities[P] / states[k].densities[P] : 0,
    ),
    moduli: phases.map(({ isGranular }) => (isGranular && solids ? solids.moduli[P] : 0)),
    virtualMass: pair.setting.virtualMass > 0 ? (pair.inCells.virtualMass?.[P] ?? 0) : 0,
  };
}

/** For two phases that move, in the cell with the fastest growth or, if nothing grows, the fastest slip. Collective. */
export function characteristicsOf(mixture: Mixture): Characteristics | undefined {
  const { mesh, moving, phases, settings } = mixture;
  if (phases.length !== 2 || moving.length !== 2) return undefined;
  const { comm, cellCount, globalCell } = mesh;
  const level = initialMean(mesh, settings.initial.pressure ?? 0, ['initial', 'pressure'], 'any');
  const scores = new Float64Array(cellCount).fill(-1);
  const speedsIn = (P: number): Complex[] =>
    speedsAt(pointIn(mixture, P, level), formulationOf(settings));
  const known = new Map<string, number>();
  for (let P = 0; P < cellCount; P++) {
    const point = pointIn(mixture, P, level);
    if (Math.min(...point.fractions) < PRESENT) continue;
    const key = JSON.stringify(point);
    const slip = Math.abs(point.velocities[0] - point.velocities[1]);
    if (!known.has(key))
      known.set(
        key,
        Math.max(0, ...speedsIn(P).map(({ imaginary }) => imaginary)) / NOISE ** 2 + slip,
      );
    scores[P] = known.get(key) ?? 0;
  }
  const best = comm.max(scores.reduce((most, score) => Math.max(most, score), -1));
  if (best < 0) return undefined;
  const number = comm.min(
    scores.reduce(
      (least, score, P) => (score === best ? Math.min(least, globalCell[P]) : least),
      Infinity,
    ),
  );
  const P = globalCell.subarray(0, cellCount).indexOf(number);
  const parts = gatherAll(
    comm,
    P < 0 ? [] : speedsIn(P).flatMap(({ real, imaginary }) => [real, imaginary]),
  );
  const speeds = Array.from({ length: parts.length / 2 }, (_, k) => ({
    real: parts[2 * k],
    imaginary: parts[2 * k + 1],
  }));
  return {
    formulation: settings.formulation ?? 'default',
    place: findCell(mesh, (cell) => cell === P) ?? '',
    speeds,
    isHyperbolic: speeds.every(({ imaginary }) => imaginary === 0),
  };
}
