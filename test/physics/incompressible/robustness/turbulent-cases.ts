// Steady turbulent flows of water and air that set no numerical option, and most of them no turbulence at their inlets.
import {
  AIR,
  ball,
  chip,
  duct,
  enclosure,
  OUTLET,
  plate,
  step,
  tee,
  WARM_AIR,
  WARM_WATER,
  WATER,
} from './cases.js';
import { join } from 'node:path';
import { gmsh, polyhedra, snappy, tutorial, TUTORIALS } from './meshes.js';

/** The same on a mesh that is `scale` times as large. */
const enlarged = (scale, { mesh, ...keys }) => ({
  ...keys,
  mesh(folder) {
    const settings = mesh(folder);
    return { ...settings, scale: scale * (settings.scale ?? 1) };
  },
});

const pipe = (inlet) => ({
  mesh: gmsh('pipe'),
  material: WARM_WATER,
  boundaries: { inlet: { ...inlet, temperature: 290 }, outlet: OUTLET, wall: { temperature: 330 } },
  probes: { upstream: [0.6, 0, 0], downstream: [0.9, 0, 0] },
  bounds: { temperature: [290, 330] },
});

/** Each has every model, unless it names its `models`. The others stall on it: see the limits in docs/turbulence.md. */
export const TURBULENT_CASES = {
  'Pipe, tetrahedra, Re 100000': pipe({ velocity: [2, 0, 0] }),
  'Pipe, tetrahedra, under 0.1 bar': pipe({ totalPressure: 1e4 }),
  'Tee, tetrahedra, Re 100000': enlarged(5, tee(2)),
  'Tee, polyhedra, Re 100000': enlarged(5, { ...tee(2), mesh: polyhedra(tee(2).mesh) }),
  'Elbow, layers, Re 100000': {
    mesh: gmsh('elbow'),
    material: WATER,
    boundaries: { inlet: { velocity: [0, 0, 2] }, outlet: OUTLET, '*': 'wall' },
  },
  'Ball, prism layers, Re 200000': { ...enlarged(10, ball(30)), models: ['kEpsilon'] },
  'Step, triangles, Re 100000': enlarged(10, step(1, 1)),
  'Step, stretched, Re 10000': step(1),
  'Plate, stretched, Re 2e6': plate(30),
  'Duct, stretched, Re 40000': duct(2),
  'Chip, tetrahedra, Re 20000': enlarged(3, chip(8)),
  'Rods, layers, Re 30000': enlarged(3, {
    mesh: gmsh('tubes'),
    material: WARM_AIR,
    boundaries: {
      inlet: { velocity: [15, 0], temperature: 300 },
      outlet: OUTLET,
      rods: { temperature: 350 },
      '*': 'wall',
    },
    bounds: { temperature: [300, 350] },
  }),
  'Enclosure, stretched, Ra 1e10': enclosure({ stretched: 1 }, 1e10),
  'Dome and ridge, snappyHexMesh, Re 270000': {
    mesh: snappy,
    models: ['kOmegaSST', 'kEpsilon'],
    material: AIR,
    boundaries: { inlet: { velocity: [20, 0, 0] }, outlet: OUTLET, '*': 'wall' },
  },
  'Tutorial airFoil2D, Re 9e7': {
    mesh: () => ({ file: join(TUTORIALS, 'incompressible/simpleFoam/airFoil2D') }),
    models: ['kOmegaSST', 'spalartAllmaras'],
    material: { density: 1, viscosity: 1e-5 },
    boundaries: { inlet: { velocity: [25.75, 3.62] }, outlet: OUTLET, walls: 'wall' },
  },
  'Tutorial cavity, Re 200000': {
    mesh: tutorial('incompressible/icoFoam/cavity/cavityGrade'),
    material: WATER,
    boundaries: { movingWall: { velocity: [2, 0] }, fixedWalls: 'wall' },
  },
  'Filter in a channel, Re 70000': {
    mesh: () => ({
      box: { size: [1.5, 0.1], cells: [120, 24] },
      zones: { filter: { where: 'abs(x - 0.5) < 0.05' } },
    }),
    material: AIR,
    zones: { filter: { porous: { porosity: 0.8, permeability: 1e-7, forchheimer: 0.05 } } },
    boundaries: { xmin: { velocity: [10, 0] }, xmax: OUTLET, 'y*': 'wall' },
  },
};
