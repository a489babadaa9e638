// The rules of a multiphase case that span several keys.
import type * as z from 'zod';
import { compileQuantity } from '../../expression/quantity.js';
import { schemeFor, usesUpwindSlope, keepsBounds } from '../../fv/convection/schemes.js';
import type { KeyPath } from '../../support/errors.js';
import { ownEntry } from '../../support/own-entry.js';
import { didYouMean } from '../../support/suggest.js';
import { parsePair } from '../flow/mixture/pair-names.js';
import { checkScalars } from '../flow/settings.js';
import { checkTurbulence } from '../flow/turbulence/schema.js';
import { dragTable } from '../models/drag.js';
import { frictionTable } from '../models/friction.js';
import { hasEquationOfState } from '../models/state/schema.js';
import { refuse, type Refuse } from '../settings.js';
import { checkHeat, checkAbsoluteValues } from './check-heat.js';
import type { MixtureCase } from './schema.js';
import { isCompressible } from './states.js';

/** A cell's block grows with the square of this. */
const MOST_PHASES = 16;

export function checkMultiphase(settings: MixtureCase, context: z.RefinementCtx): void {
  let isRefused = false;
  const fail: Refuse = (key, message) => {
    refuse(context, key, message);
    isRefused = true;
  };
  for (const check of [
    checkPhases,
    checkNames,
    checkPairs,
    checkGrains,
    checkNumerics,
    checkHeat,
    checkFormulation,
  ])
    if (!isRefused) check(settings, fail);
  if (!isRefused && isCompressible(settings)) checkAbsoluteValues(settings, context);
  checkScalars(settings, context);
  checkTurbulence(settings, context);
}

function checkPhases({ phases, initial, turbulence }: MixtureCase, fail: Refuse): void {
  const entries = Object.entries(phases);
  if (entries.length > MOST_PHASES)
    fail(['phases'], `The limit is ${MOST_PHASES} phases. Merge some.`);
  if (!entries.some(([, { frozen, granular }]) => !frozen && !granular))
    fail(['phases'], 'There is no fluid. Add a phase that is neither granular nor frozen.');
  else if (entries[0][1].frozen || entries[0][1].granular)
    fail(['phases', entries[0][0]], 'The first phase carries the others. List a fluid first.');
  else if (turbulence && entries[0][1].viscosity === 0)
    fail(
      ['phases', entries[0][0], 'viscosity'],
      'The first phase carries the turbulence, which needs a viscosity above 0. Give it one, or remove "turbulence".',
    );
  for (const [name, { viscosity, granular, frozen, water }] of entries) {
    if (!/^[^\s.\d][^\s.]*$/.test(name))
      fail(['phases', name], 'Choose a name without dots or spaces, which starts with no digit.');
    if ((granular || frozen) && hasEquationOfState(phases[name]))
      fail(['phases', name], 'Grains and frozen phases have one density. Give "density".');
    if (viscosity === undefined && !granular && !frozen && !water)
      fail(
        ['phases', name, 'viscosity'],
        `The phase "${name}" needs this key. Add it, or 0 for none.`,
      );
    if (frozen && ownEntry(initial.velocities, name))
      fail(['initial', 'velocities', name], `The phase "${name}" is frozen. Remove its velocity.`);
  }
}

function checkNames(
  { phases, pairs, initial, boundaries, scalars = {} }: MixtureCase,
  fail: Refuse,
): void {
  const names = Object.keys(phases);
  const check = (name: string, key: KeyPath): void => {
    if (names.includes(name)) return;
    const hint = didYouMean(name, names) || ` The phases are ${names.join(', ')}.`;
    fail(key, `There is no phase "${name}".${hint}`);
  };
  const checkKeys = (map: object, key: KeyPath): void =>
    Object.keys(map).forEach((name) => check(name, [...key, name]));
  checkKeys(initial.fractions, ['initial', 'fractions']);
  checkKeys(initial.velocities, ['initial', 'velocities']);
  checkKeys(initial.temperatures ?? {}, ['initial', 'temperatures']);
  for (const [patch, setting] of Object.entries(boundaries))
    if (typeof setting === 'object') checkKeys(setting.phases, ['boundaries', patch, 'phases']);
  for (const [name, { phase }] of Object.entries(scalars)) {
    if (phase === undefined) continue;
    check(phase, ['scalars', name, 'phase']);
    if (ownEntry(phases, phase)?.frozen)
      fail(
        ['scalars', name, 'phase'],
        `The phase "${phase}" is frozen, and carries nothing. Name another.`,
      );
  }
  for (const key of Object.keys(pairs)) {
    const pair = parsePair(key);
    if (!pair || pair.names[0] === pair.names[1])
      fail(['pairs', key], 'Name two phases, as in "sand in air" or "oil and water".');
    else pair.names.forEach((name) => check(name, ['pairs', key]));
  }
}

function checkPairs({ phases, pairs }: MixtureCase, fail: Refuse): void {
  const seen = new Map<string, string>();
  for (const [key, { drag, coefficient }] of Object.entries(pairs)) {
    const { names = [], isBlended } = parsePair(key) ?? {};
    const twin = seen.get(names.toSorted().join('.'));
    if (twin) fail(['pairs', key], `These phases are already paired in "${twin}". Remove one.`);
    seen.set(names.toSorted().join('.'), key);

    const { needs, usual } = dragTable[drag];
    const who = `The drag ${drag} of "${key}" needs`;
    if (needs.includes('coefficient') && !coefficient)
      fail(['pairs', key, 'coefficient'], `${who} this key. Add it, in kg/(m³ s).`);
    if (coefficient && !usual && !needs.includes('coefficient'))
      fail(
        ['pairs', key, 'coefficient'],
        `The drag ${drag} takes no coefficient. Use "correction".`,
      );
    for (const [dispersed, continuous] of isBlended ? [names, names.toReversed()] : [names]) {
      if (needs.includes('diameter') && !phases[dispersed].diameter)
        fail(['phases', dispersed, 'diameter'], `${who} the diameter of "${dispersed}". Add it.`);
      if (
        needs.includes('viscosity') &&
        !(phases[continuous].viscosity ?? phases[continuous].water)
      )
        fail(
          ['phases', continuous, 'viscosity'],
          `${who} a viscosity above 0 for "${continuous}".`,
        );
    }
  }
  const [first, ...others] = Object.keys(phases);
  const paired = Object.keys(pairs).flatMap((key) => parsePair(key)?.names);
  for (const name of others.filter((other) => !paired.includes(other)))
    fail(
      ['pairs'],
      `No pair has "${name}". Add "${name} in ${first}: { drag: … }", or with drag none.`,
    );
}

function checkGrains(
  { phases, granular, boundaries, zones = {} }: MixtureCase,
  fail: Refuse,
): void {
  const grains = Object.keys(phases).filter(
    (name) => phases[name].granular && !phases[name].frozen,
  );
  const [porous] = Object.keys(zones);
  if (porous !== undefined && grains.length > 0)
    fail(
      ['zones', porous],
      `The grains of "${grains[0]}" cannot pass through pores. Remove the zone, or make it a frozen phase.`,
    );
  const isKinetic = granular !== undefined && granular.temperature !== 'none';
  for (const [patch, setting] of Object.entries(boundaries)) {
    for (const [name, own] of Object.entries(typeof setting === 'object' ? setting.phases : {})) {
      const key = ['boundaries', patch, 'phases', name];
      if (phases[name].frozen) fail(key, `The phase "${name}" is frozen. Remove its condition.`);
      else if (Object(own).specularity !== undefined && !(isKinetic && phases[name].granular))
        fail(
          [...key, 'specularity'],
          'This needs grains with a granular temperature. Use slip or wall.',
        );
    }
  }
  if (!granular) {
    if (grains.length > 0)
      fail(
        ['granular'],
        `The phase "${grains[0]}" is granular, and needs this key. Give its packingLimit.`,
      );
    return;
  }
  if (!Object.values(phases).some((phase) => phase.granular))
    fail(['granular'], 'No phase is granular. Give one "granular: true", or remove this key.');
  const { law, onset = frictionTable[law].usual.onset } = granular.friction;
  if (onset >= granular.packingLimit)
    fail(
      ['granular', 'friction', 'onset'],
      `Friction sets in at ${onset}, which is not below the packing limit. Lower it.`,
    );
  if ((granular.ceiling ?? 0) >= granular.packingLimit)
    fail(['granular', 'ceiling'], 'This is not below the packing limit. Lower it.');
  if (!isKinetic || grains.length === 0) return;
  if (granular.restitution === undefined)
    fail(
      ['granular', 'restitution'],
      `The kinetic theory of "${grains[0]}" needs this key. Add it.`,
    );
  for (const name of grains.filter((grain) => !phases[grain].diameter))
    fail(['phases', name, 'diameter'], `The kinetic theory of "${name}" needs this key. Add it.`);
}

function checkNumerics(
  { schemes, solver, gravity, averages, time }: MixtureCase,
  fail: Refuse,
): void {
  const scheme = schemeFor(schemes.fractionConvection);
  if (!keepsBounds(scheme) && (scheme.linear !== 0 || usesUpwindSlope(scheme)))
    fail(
      ['schemes', 'fractionConvection'],
      'This scheme is not bounded. Use upwind, or a limiter such as vanLeer.',
    );
  if (solver.correctors && (solver.algorithm === 'coupled' || solver.algorithm === 'newton'))
    fail(
      ['solver', 'correctors'],
      `Algorithm ${solver.algorithm} does not use this key. Remove it.`,
    );
  gravity?.forEach((part, axis) => {
    if (typeof part === 'string' && compileQuantity(part).variesInSpace)
      fail(['gravity', axis], 'Gravity is the same everywhere. Use only t.');
  });
  if (!time && averages.from !== undefined)
    fail(
      ['averages', 'from'],
      'A steady case has nothing to average. Remove this key, or add "time".',
    );
  if (time && (averages.from ?? 0) >= time.end)
    fail(['averages', 'from'], 'The run ends before this. Start averaging sooner.');
}

function checkFormulation(
  { formulation, phases, pairs, solver, initial }: MixtureCase,
  fail: Refuse,
): void {
  if (!formulation || formulation === 'basic') return;
  const who = `The formulation ${formulation}`;
  if (Object.keys(phases).length !== 2 || Object.values(phases).some(({ frozen }) => frozen))
    fail(['formulation'], `${who} is for two phases that both move. Remove it, or use basic.`);
  if (solver.algorithm === 'coupled' || solver.algorithm === 'newton')
    fail(['solver', 'algorithm'], `${who} has no coupled solver. Remove this key.`);
  if (formulation === 'soo' && initial.pressure === undefined)
    fail(
      ['initial', 'pressure'],
      `${who} has a force in proportion to the absolute pressure. Add this key.`,
    );
  for (const [key, { virtualMass }] of Object.entries(pairs))
    if (virtualMass > 0 && (formulation === 'hancox' || formulation === 'gidaspow'))
      fail(
        ['pairs', key, 'virtualMass'],
        `${who} sets the slip's inertia itself. Remove this key.`,
      );
}
