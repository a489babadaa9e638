import { conduction } from './conduction/conduction.js';
import type { Physics } from './model.js';

/** Workers load only the one that they need, since each module costs them all time and memory. */
const loaders = {
  conduction: async () => conduction,
  transport: async () => (await import('./transport/transport.js')).transport,
  staggered: async () => (await import('./staggered/staggered.js')).staggered,
  incompressible: async () => (await import('./incompressible/incompressible.js')).incompressible,
  compressible: async () => (await import('./compressible/compressible.js')).compressible,
  multiphase: async () => (await import('./multiphase/multiphase.js')).multiphase,
} satisfies Record<string, () => Promise<Physics<never>>>;

export async function loadPhysics<Settings extends { physics: keyof typeof loaders }>(
  settings: Settings,
): Promise<Physics<Settings>> {
  return (await loaders[settings.physics]()) as Physics<never> as Physics<Settings>;
}
