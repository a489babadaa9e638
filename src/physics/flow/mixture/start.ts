// The state at time 0. Every function here is collective.
import { sumInto } from '../../../fv/fields/formulas.js';
import { Quadrature } from '../../../fv/quadrature.js';
import { SettingError } from '../../../support/errors.js';
import { formatNumber } from '../../../support/format.js';
import { ownEntry } from '../../../support/own-entry.js';
import { totalsByName } from '../../patches.js';
import { vectorProperty } from '../boundaries/patches.js';
import { Composition } from './composition.js';
import type { Correction } from './correction.js';
import type { Mixture } from './mixture.js';

/** A closed region may gain this share of what passes through it, which is rounding. */
const IMBALANCE = 1e-9;
/** What the first projection leaves of the imbalance. */
const FIRST_BALANCE = 1e-8;
/** The passes that fit the first slip along oblique faces. */
const FIRST_FITS = 10;

export function setInitialFields(mixture: Mixture, { fractions }: Correction): void {
  const { mesh, phases, settings, solids } = mixture;
  const { initial } = settings;
  const shares = phases.map(({ name }) => ({
    setting: ownEntry(initial.fractions, name),
    key: ['initial', 'fractions', name],
    mayFill: true,
  }));
  const composition = new Composition(shares, ['initial', 'fractions'], settings);
  const amounts = phases.map(({ amount }) => amount);
  const sites = { points: mesh.centres, time: 0 };
  for (let P = 0; P < mesh.cellCount; P++)
    composition.find(sites, P).forEach((fraction, k) => (amounts[k][P] = fraction));
  // A cell that an interface cuts takes the mean over its volume.
  const quadrature = Quadrature.of(phases[0].fraction, composition.properties, undefined, true);
  for (const P of quadrature?.refine(0) ?? []) {
    for (const amount of amounts) amount[P] = 0;
    quadrature?.forEachPoint(P, sites, (point, weight) =>
      composition.find(point, P).forEach((fraction, k) => (amounts[k][P] += weight * fraction)),
    );
  }
  fractions.normalise();
  mixture.thermodynamics?.setInitialFields();
  if (solids)
    sumInto(
      solids.packingFraction,
      solids.phases.map(({ amount }) => amount),
    );

  for (const { name, velocity } of phases) {
    const given = ownEntry(initial.velocities, name);
    const parts = given ? vectorProperty(mesh, given, ['initial', 'velocities', name]) : [];
    parts.forEach((part, axis) => velocity.components[axis].field.assign(part, 0));
  }
  mixture.update();
  for (const { flux, interpolation } of phases) {
    flux.values.set(interpolation.means.values);
    flux.changed();
  }
  mixture.continuity.sumFluxes();
  checkThroughflow(mixture);
  mixture.thermodynamics?.start();
}

/** Refuses inflow that cannot leave. */
export function checkThroughflow(mixture: Mixture): void {
  const { mesh, flux, time } = mixture;
  const { enclosures } = mixture.continuity;
  if (
    !enclosures.isClosed.includes(true) ||
    (mixture.settings.isCompressible && mixture.settings.time)
  )
    return;
  const { count, of } = enclosures.regions;
  const sums = new Float64Array(2 * count);
  flux.boundary.forEach((outflow, f) => {
    sums[2 * of[mesh.boundary.owner[f]]] += outflow;
    sums[2 * of[mesh.boundary.owner[f]] + 1] += Math.abs(outflow);
  });
  mesh.comm.sumEach(sums);
  const isOff = (k: number): boolean => Math.abs(sums[2 * k]) > IMBALANCE * sums[2 * k + 1];
  if (!enclosures.isClosed.some((isClosed, k) => isClosed && isOff(k))) return;
  const flows = [...totalsByName(mesh, flux.patchInflows())]
    .filter(([, inflow]) => inflow !== 0)
    .map(([name, inflow]) => `${name} ${formatNumber(inflow, 6)}`);
  throw new SettingError(
    ['boundaries'],
    `What enters cannot leave${time > 0 ? ` at t = ${time} s` : ''}. The inflows in m³/s are: ` +
      `${flows.join(', ')}. Give one patch a pressure, as in "{ pressure: 0 }".`,
  );
}

/** Gives the phases the impulse that balances the first fluxes. It takes no time, and leaves no force. */
export function startImpulsively(mixture: Mixture, correction: Correction): void {
  correction.prepare(0);
  correction.faces.accept();
  correction.correct(false, FIRST_BALANCE);
  for (let pass = 0; pass < FIRST_FITS; pass++) correction.faces.explicitExchange.follow();
  correction.faces.explicitExchange.forgetAccelerations();
  for (const { net, interpolation } of mixture.phases) {
    for (const values of [...net.inCells, net.facePressureJump]) values.fill(0);
    interpolation.recover();
  }
  mixture.pressure.values.fill(mixture.settings.referencePressure ?? 0);
  mixture.pressure.changed();
}
