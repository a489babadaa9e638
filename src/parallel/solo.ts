import type { Communicator } from './communicator.js';
import { arrangeMeeting, ThreadCommunicator } from './thread-communicator.js';

let solo: Communicator | undefined;

/** A team of this thread alone. */
export function soloCommunicator(): Communicator {
  return (solo ??= new ThreadCommunicator(arrangeMeeting(1, 1), 0));
}
