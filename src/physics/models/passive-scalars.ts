import { schemeFor } from '../../fv/convection/schemes.js';
import { ScalarField } from '../../fv/fields/scalar-field.js';
import * as fvm from '../../fv/fvm.js';
import { productOf, property, type Property } from '../../fv/property.js';
import { SettingError } from '../../support/errors.js';
import { ownEntry } from '../../support/own-entry.js';
import { checkInlets } from '../flow/boundaries/scalars.js';
import { convectionOf } from '../flow/defaults.js';
import type { Flow } from '../flow/flow.js';
import type { ScalarSetting, SharedSettings } from '../flow/settings.js';
import {
  typicalValue,
  type FlowEquation,
  type ScalarEquation,
} from '../flow/transported-scalar.js';
import { scalarCondition } from '../transport/boundaries.js';

/** Those that the case names under `scalars`. */
export const passiveScalars = ({ scalars = {} }: SharedSettings): FlowEquation[] =>
  Object.entries(scalars).map(([name, setting]) => ({
    name,
    create: (flow) => passiveScalar(name, setting, flow),
  }));

/** Collective. */
function passiveScalar(name: string, setting: ScalarSetting, flow: Flow): ScalarEquation {
  const { mesh, patches, pores, settings } = flow;
  const { schemes, time } = settings;
  const key = ['scalars', name];
  checkPosed(name, setting, flow);
  const conditions = patches.map((patch) =>
    scalarCondition(ownEntry(patch.scalars, name) ?? 'zeroGradient', [...patch.key, ...key]),
  );
  const c = new ScalarField(name, mesh, conditions);
  c.assign(property(setting.initial, [...key, 'initial']), 0);
  const { flux, fraction, isMoving, density } = flow.carrier(setting.phase);
  const inCarrier = (given: Property): Property => (fraction ? productOf(fraction, given) : given);
  const D = inCarrier(property(setting.diffusivity, [...key, 'diffusivity'], 'positive'));
  const S = inCarrier(property(setting.source, [...key, 'source']));

  // α ∂c/∂t + α u·∇c − ∇·(α D ∇c) = α S, where α is the share of the volume that carries c.
  const storage = time ? fvm.ddt([fraction ?? property(1, [])], c) : fvm.steady(c);
  const medium = {
    diffusivity: [D],
    key,
    regions: pores?.porosities,
    isFluid: isMoving ?? density !== undefined,
  };
  const eddies = flow.turbulence?.eddies;
  const stirred = eddies?.stir(medium, {
    field: c,
    capacity: 1,
    fraction,
    prandtl: eddies.setting.schmidt,
  });
  const diffusion = fvm.laplacian(stirred ?? medium, c, schemes);
  const source = fvm.source(S, c);
  const scheme = schemeFor(convectionOf(schemes).scalarConvection, schemes.gradientLimiter);
  const bounds = fvm.boundsFor(scheme, c, { diffusion, flux, sources: [source] });
  const convection = fvm.div(flux, c, { scheme, diffusion, bounds, isAdvective: true });
  const equation = storage.plus(convection).minus(diffusion).equals(source);
  const share = isMoving ? fraction : undefined;
  return {
    equation,
    diffusion,
    convection,
    bounds,
    movingFraction: share,
    density,
    factor: 1,
    diffusivity: () => typicalValue(D, c),
  };
}

/** Refuses an inlet that gives the scalar no value, and a steady scalar with no level. */
function checkPosed(name: string, { source, phase }: ScalarSetting, flow: Flow): void {
  const { mesh, patches, settings } = flow;
  checkInlets(mesh, patches, flow.givenFlows(phase), ({ scalars }) =>
    ownEntry(scalars, name) ? undefined : `scalars: { ${name}: { value: … } }`,
  );
  const isHeld = patches.some(({ scalars }) =>
    Object.keys(Object(ownEntry(scalars, name))).some(
      (key) => key === 'value' || key === 'backflow',
    ),
  );
  if (settings.time || isHeld || property(source, []).variesWithField) return;
  throw new SettingError(
    ['scalars', name],
    'Nothing sets its level, so it has no single steady state. Give it a value on some patch, or add "time".',
  );
}
