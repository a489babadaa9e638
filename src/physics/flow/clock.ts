import { signalsIn } from '../../expression/signals.js';
import type { Clock } from '../../fv/time/clock.js';
import { ForcedClock } from '../../fv/time/forced-clock.js';
import type { FlowTime } from './time-schema.js';

/** Has a flow's clock follow the values of its case. */
export const followingCase = (
  clock: Clock,
  settings: object,
  { end, courant, scheme }: FlowTime,
): ForcedClock =>
  new ForcedClock(clock, {
    signals: signalsIn(settings),
    end,
    isFixed: !courant,
    isLiteral: scheme !== 'boundedBdf2',
  });
