// The entry point of a worker whose program has no bundle.
import { workerData } from 'node:worker_threads';
import { serve } from './serve.js';
import type { Assignment } from './protocol.js';

await serve(() => import((workerData as Assignment).program));
