import { oneFluidFields, oneFluidModel, fluidOf } from '../flow/one-fluid/model.js';
import type { Physics } from '../model.js';
import type { FlowSettings } from './schema.js';

/** The flow of one fluid of constant density, with heat and scalars. */
export const incompressible: Physics<FlowSettings> = {
  fields: oneFluidFields,
  faceDetail: 'boundary',
  model: (mesh, settings) => oneFluidModel(fluidOf(mesh, settings), settings),
};
