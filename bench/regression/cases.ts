// The whole cases that guard performance: examples, made small.
import { fileURLToPath } from 'node:url';
import type { BenchCase } from '../../src/study/regression/cases.js';
import { exampleFile } from '../support/run-haloflow.js';

const example = (name: string, ...set: string[]): BenchCase => ({
  name,
  file: exampleFile(name),
  set,
});

export const timedCases: readonly BenchCase[] = [
  { ...example('sphere', 'mesh.sphere.cells=10', 'time.end=0.04'), threads: 2 },
  { ...example('sphere-steady', 'mesh.sphere.cells=12'), threads: 1 },
];

/** After a change here, run `npm run bench:counts -- --accept`. */
export const countedCases: readonly BenchCase[] = [
  example('sphere', 'mesh.sphere.cells=8', 'time.end=0.02'),
  example('sphere-steady', 'mesh.sphere.cells=12'),
  example('quench', 'mesh.sphere.cells=4', 'time.end=60'),
  example('cube-explicit', 'time.end=0.002'),
  example('cavity', 'mesh.box.cells=[32,32]', 'material.viscosity=0.01'),
  example('cavity-start', 'mesh.box.cells=[32,32]', 'time.end=0.02'),
  example('cavity-triangles'),
  example('heated-cavity', 'mesh.box.cells=[24,24]'),
  {
    name: 'tee',
    file: fileURLToPath(new URL('../../../bench/regression/tee.yaml', import.meta.url)),
    set: [],
  },
  example('fluidised-bed', 'mesh.box.cells=[15,60]', 'time.end=0.1', 'averages=null'),
  example('channel-hc2', 'mesh.box.cells=[50,10]', 'time.end=0.2'),
]
  .flatMap((benchCase) => [1, 2, 3].map((threads) => ({ ...benchCase, threads })))
  .concat(
    [
      example('sphere', 'mesh.sphere.cells=16', 'time.end=0.005', 'output={}'),
      example('sphere-steady', 'mesh.sphere.cells=20'),
      example('cavity', 'mesh.box.cells=[96,96]', 'material.viscosity=0.01'),
    ].flatMap((benchCase) => [16, 64].map((threads) => ({ ...benchCase, threads }))),
  );
