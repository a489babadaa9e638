import type { SharedSettings } from '../flow/settings.js';
import type { FlowEquation } from '../flow/transported-scalar.js';
import { passiveScalars } from './passive-scalars.js';

/** Each gives the transport equations that a case asks for. They are solved after the flow, in this order. */
export const equationTable: ((settings: SharedSettings) => FlowEquation[])[] = [passiveScalars];

export const equationsFor = (settings: SharedSettings): FlowEquation[] =>
  equationTable.flatMap((entry) => entry(settings));
