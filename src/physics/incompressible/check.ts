// The rules of an incompressible case that span several keys.
import type * as z from 'zod';
import { compileQuantity } from '../../expression/quantity.js';
import type { KeyPath } from '../../support/errors.js';
import { thermalKeys } from '../conduction/schema.js';
import { algorithmOf } from '../flow/defaults.js';
import { checkScalars } from '../flow/settings.js';
import { checkTurbulence } from '../flow/turbulence/schema.js';
import { refuse } from '../settings.js';
import type { FlowSettings } from './schema.js';

export function checkIncompressible(settings: FlowSettings, context: z.RefinementCtx): void {
  if (settings.material.conductivity === undefined) checkIsothermal(settings, context);
  else checkEnergy(settings, context);
  checkScalars(settings, context);
  checkTurbulence(settings, context);
  settings.meanVelocity?.forEach((part, axis) => {
    if (typeof part === 'string' && compileQuantity(part).variesInSpace)
      refuse(context, ['meanVelocity', axis], 'This is the mean over the whole fluid. Use only t.');
  });

  checkAlgorithm(settings, context);
}

export function checkAlgorithm(
  settings: Pick<FlowSettings, 'solver' | 'time'>,
  context: z.RefinementCtx,
): void {
  const { correctors, relaxation } = settings.solver;
  const algorithm = algorithmOf(settings);
  if (correctors && algorithm !== 'piso' && algorithm !== 'pimple') {
    refuse(
      context,
      ['solver', 'correctors'],
      `Algorithm ${algorithm} does not use this key. Remove it, or use piso or pimple.`,
    );
  }
  if (relaxation && (algorithm === 'coupled' || (algorithm === 'piso' && settings.time))) {
    refuse(
      context,
      ['solver', 'relaxation'],
      `Algorithm ${algorithm} takes no relaxation here. Remove it, or use simplec.`,
    );
  }
  if (algorithm === 'simplec' && !settings.time && relaxation?.velocity === 1) {
    refuse(
      context,
      ['solver', 'relaxation', 'velocity'],
      'In a steady case simplec needs a value below 1.',
    );
  }
}

function checkIsothermal(settings: FlowSettings, context: z.RefinementCtx): void {
  const { material, zones, boundaries } = settings;
  const keys: KeyPath[] = [
    ['heatSource'],
    ['gravity'],
    ['initial', 'temperature'],
    ['exact', 'temperature'],
    ...['specificHeat', 'expansion', 'referenceTemperature'].map((key) => ['material', key]),
    ...Object.keys(zones).flatMap((name) => [
      ['zones', name, 'heatSource'],
      ['zones', name, 'porous', 'matrix'],
    ]),
    ...Object.keys(boundaries).flatMap((name) =>
      Object.keys(thermalKeys.shape).map((key) => ['boundaries', name, key]),
    ),
  ];
  if (
    compileQuantity(typeof material.viscosity === 'object' ? 0 : material.viscosity)
      .variesWithField ||
    Object(material.viscosity).over === 'temperature'
  ) {
    keys.push(['material', 'viscosity']);
  }
  const stray = keys.find(
    (key) => key.reduce<unknown>((map, name) => Object(map)[name], settings) !== undefined,
  );
  if (stray)
    refuse(
      context,
      stray,
      'This needs an energy equation. Add material.conductivity, or do without it.',
    );
}

const needIn =
  (context: z.RefinementCtx) =>
  (key: KeyPath, value: unknown, who: string): void => {
    if (value === undefined) refuse(context, key, `${who} needs this key. Add it.`);
  };

function checkEnergy(settings: FlowSettings, context: z.RefinementCtx): void {
  const { material, gravity } = settings;
  const need = needIn(context);
  need(['material', 'specificHeat'], material.specificHeat, 'The energy equation');
  if (gravity || material.expansion !== undefined) {
    need(['gravity'], gravity, 'Buoyancy');
    need(['material', 'expansion'], material.expansion, 'Buoyancy');
    need(['material', 'referenceTemperature'], material.referenceTemperature, 'Buoyancy');
  }
  checkHeatStorage(settings, context);
}

/** Refuses a case whose initial temperature or solids are not fully given. */
export function checkHeatStorage(
  settings: Pick<FlowSettings, 'time' | 'initial' | 'zones'>,
  context: z.RefinementCtx,
): void {
  const { time, initial } = settings;
  const need = needIn(context);
  if (time) need(['initial', 'temperature'], initial.temperature, 'A case with "time"');
  for (const [name, { solid, porous }] of Object.entries(settings.zones)) {
    const key = ['zones', name, ...(porous ? ['porous', 'matrix'] : ['solid'])];
    if (porous) need(key, porous.matrix, 'The energy equation');
    const body = solid ?? porous?.matrix;
    if (!time || !body) continue;
    need([...key, 'density'], body.density, 'A case with "time"');
    need([...key, 'specificHeat'], body.specificHeat, 'A case with "time"');
  }
}
