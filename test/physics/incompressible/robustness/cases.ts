// Steady flows that set no numerical option. `bounds` are those that physics puts on a field.
import { elbow, gmsh, polyhedra, readyMade, tutorial } from './meshes.js';

export const WATER = { density: 998, viscosity: 1e-3 };
export const AIR = { density: 1.2, viscosity: 1.8e-5 };
export const WARM_WATER = { ...WATER, conductivity: 0.6, specificHeat: 4182 };
export const WARM_AIR = { ...AIR, conductivity: 0.0255, specificHeat: 1005 };
export const LIGHT_AIR = { ...WARM_AIR, expansion: 0.0034, referenceTemperature: 300 };
export const OUTLET = { pressure: 0 };

export const tee = (speed) => ({
  mesh: gmsh('../../../../bench/flow/tee', {}, { scale: 0.001 }),
  material: WARM_WATER,
  boundaries: {
    inlet: { velocity: [speed, 0, 0], temperature: 290 },
    branch: { velocity: [0, -speed, 0], temperature: 350 },
    outlet: OUTLET,
    wall: 'wall',
  },
  bounds: { temperature: [290, 350] },
});

export const ball = (speed) => ({
  mesh: gmsh('ball'),
  material: WARM_AIR,
  boundaries: {
    inlet: { velocity: [speed, 0, 0], temperature: 300 },
    outlet: OUTLET,
    ball: { temperature: 400 },
    sides: 'slip',
  },
  bounds: { temperature: [300, 400] },
});

export const step = (speed, triangles = 0) => ({
  mesh: gmsh('step', { triangles }),
  material: WATER,
  scalars: { salt: { diffusivity: 1.5e-9 } },
  boundaries: {
    inlet: { velocity: [speed, 0], scalars: { salt: { value: 0 } } },
    outlet: OUTLET,
    floor: { scalars: { salt: { value: 1 } } },
    wall: 'wall',
  },
  bounds: { salt: [0, 1] },
});

export const plate = (speed) => ({
  mesh: gmsh('plate'),
  material: WARM_AIR,
  boundaries: {
    inlet: { velocity: [speed, 0], temperature: 300 },
    outlet: OUTLET,
    plate: { temperature: 320 },
    sides: 'slip',
  },
  bounds: { temperature: [300, 320] },
});

/** The Rayleigh number of 10 K across the 0.1 m of enclosure.geo. */
const RAYLEIGH = (9.81 * 0.0034 * 10 * 0.1 ** 3 * 1.2 ** 2 * 1005) / (1.8e-5 * 0.0255);

export function enclosure(constants, rayleigh, nusselt) {
  const scale = Math.cbrt(rayleigh / RAYLEIGH);
  return {
    mesh: gmsh('enclosure', constants, { scale }),
    material: LIGHT_AIR,
    gravity: constants.cube ? [0, -9.81, 0] : [0, -9.81],
    boundaries: { left: { temperature: 305 }, right: { temperature: 295 }, '*': 'wall' },
    reference: { length: 0.1 * scale, temperatureDifference: 10 },
    bounds: { temperature: [295, 305] },
    nusselt,
  };
}

export const chip = (speed) => ({
  mesh: gmsh('chip'),
  material: WARM_AIR,
  zones: {
    board: { solid: { conductivity: 0.3 } },
    chip: { solid: { conductivity: 150 }, heatSource: 4e5 },
  },
  boundaries: { inlet: { velocity: [speed, 0, 0], temperature: 300 }, outlet: OUTLET, '*': 'wall' },
  bounds: { temperature: [300, Infinity] },
});

export const manifold = (speed) => ({
  mesh: gmsh('manifold', {}, { scale: 0.001 }),
  material: WATER,
  scalars: { age: { diffusivity: 1e-9, source: 1 } },
  boundaries: {
    inlet: { velocity: [speed, 0, 0], scalars: { age: { value: 0 } } },
    outlet: OUTLET,
    drain: { pressure: -1000 * speed ** 2 },
    '*': 'wall',
  },
  bounds: { age: [0, Infinity] },
});

const orifice = (speed) => ({
  mesh: gmsh('orifice', {}, { scale: 0.001 }),
  material: { density: 870, viscosity: 0.087 },
  boundaries: { inlet: { velocity: [speed, 0, 0] }, outlet: { pressure: 101325 }, '*': 'wall' },
});

export const duct = (speed) => ({
  mesh: gmsh('duct'),
  material: WARM_WATER,
  boundaries: {
    inlet: { velocity: [speed, 0, 0], temperature: 290 },
    outlet: OUTLET,
    bend: { temperature: 360 },
    '*': 'wall',
  },
  bounds: { temperature: [290, 360] },
});

const RODS = { inlet: { velocity: [0.05, 0], temperature: 300 }, outlet: OUTLET };

const lidDriven = (name, lid, viscosity) => ({
  mesh: tutorial(`incompressible/icoFoam/cavity/${name}`),
  material: { density: 1, viscosity },
  boundaries: { [lid]: { movingWall: [1, 0] }, fixedWalls: 'wall' },
});

export const ELBOW = {
  mesh: elbow,
  material: { density: 1, viscosity: 0.01 },
  boundaries: {
    'velocity-inlet-5': { velocity: [1, 0] },
    'velocity-inlet-6': { velocity: [0, 3] },
    'pressure-outlet-7': OUTLET,
    'wall*': 'wall',
  },
};

export const CASES = {
  'Tee, tetrahedra, Re 1': tee(1e-4),
  'Tee, tetrahedra, Re 100': tee(0.01),
  'Tee, tetrahedra, Re 400': tee(0.04),
  'Ball, prism layers, Re 1': ball(0.0015),
  'Ball, prism layers, Re 200': ball(0.3),
  'Step, stretched, Re 100': step(0.01),
  'Step, stretched, Re 700': step(0.07),
  'Step, triangles, Re 400': step(0.04, 1),
  'Plate, stretched, Re 1000': plate(0.015),
  'Plate, stretched, Re 300000': plate(4.5),
  'Enclosure, tetrahedra, Ra 1e5': enclosure({ cube: 1 }, 1e5),
  'Enclosure, triangles, Ra 1e6': enclosure({}, 1e6, 8.8),
  'Enclosure, stretched, Ra 1e8': enclosure({ stretched: 1 }, 1e8),
  'Chip, tetrahedra, Re 200': chip(0.25),
  'Tutorial cavity, Re 10': lidDriven('cavity', 'movingWall', 0.01),
  'Tutorial cavityGrade, Re 1000': lidDriven('cavityGrade', 'movingWall', 1e-4),
  'Tutorial cavityClipped, Re 400': lidDriven('cavityClipped', 'lid', 2.5e-4),
  'Tutorial elbow, Re 1600': ELBOW,
  'Tutorial offsetCylinder, Re 40': {
    mesh: tutorial('incompressible/nonNewtonianIcoFoam/offsetCylinder'),
    material: { density: 1, viscosity: 0.05 },
    boundaries: { left: { velocity: [1, 0] }, right: OUTLET, '*': 'wall' },
  },
  'Tutorial planarContraction, Re 100': {
    mesh: tutorial('incompressible/pimpleFoam/laminar/planarContraction'),
    material: { density: 1, viscosity: 1e-5 },
    boundaries: { inlet: { velocity: [0.04, 0] }, outlet: OUTLET, 'wall*': 'wall' },
  },
  'Manifold, tetrahedra, Re 12': manifold(0.001),
  'Manifold, tetrahedra, Re 300': manifold(0.025),
  'Orifice, tetrahedra, Re 5': orifice(0.02),
  'Orifice, tetrahedra, Re 200': orifice(0.8),
  'Duct, stretched, Re 20': duct(0.001),
  'Duct, stretched, Re 1000': duct(0.05),
  'Rods, layers, Re 33': {
    mesh: gmsh('tubes'),
    material: WARM_AIR,
    boundaries: { ...RODS, rods: { temperature: 350 }, '*': 'wall' },
    bounds: { temperature: [300, 350] },
  },
  'Rods, solid, Re 33': {
    mesh: gmsh('tubes', { solid: 1 }),
    material: WARM_AIR,
    zones: { rods: { solid: { conductivity: 200 }, heatSource: 1e5 } },
    boundaries: { ...RODS, '*': 'wall' },
    bounds: { temperature: [300, Infinity] },
  },
  'Annulus, triangles, Ra 2e4': {
    mesh: gmsh('annulus'),
    material: LIGHT_AIR,
    gravity: [0, -9.81],
    boundaries: { tube: { temperature: 325 }, shell: { temperature: 275 } },
    bounds: { temperature: [275, 325] },
  },
  'Annulus, solid, Ra 1e4': {
    mesh: gmsh('annulus', { solid: 1 }),
    material: LIGHT_AIR,
    gravity: [0, -9.81],
    zones: { tube: { solid: { conductivity: 16 }, heatSource: 3e4 } },
    boundaries: { shell: { temperature: 290 } },
    bounds: { temperature: [290, Infinity] },
  },
  'Plenum, pyramids, Re 130': {
    mesh: gmsh('plenum'),
    material: AIR,
    boundaries: { inlet: { velocity: [0.2, 0, 0] }, outlet: OUTLET, '*': 'wall' },
  },
  'Tee, polyhedra, Re 300': { ...tee(0.03), mesh: polyhedra(tee(0.03).mesh) },
  'Tutorial BenardCells, Ra 9800': {
    mesh: tutorial('heatTransfer/buoyantBoussinesqPimpleFoam/BenardCells'),
    material: {
      density: 1,
      viscosity: 1e-3,
      conductivity: 1,
      specificHeat: 1000,
      expansion: 1e-3,
      referenceTemperature: 300,
    },
    gravity: [0, -9.81],
    boundaries: { floor: { temperature: 301 }, ceiling: { temperature: 300 }, sideWalls: 'wall' },
    bounds: { temperature: [300, 301] },
  },
  'Tutorial naca0012, Re 1000': {
    mesh: readyMade('naca0012', { patches: { outlet: { where: 'x > 3', from: 'inlet' } } }),
    material: { density: 1, viscosity: 0.006 },
    boundaries: { inlet: { velocity: [5.996, 0.209] }, outlet: OUTLET, '*': 'wall' },
  },
  'Tutorial pitzDaily, Re 250': {
    mesh: tutorial('incompressible/simpleFoam/pitzDaily'),
    material: { density: 1, viscosity: 1e-5 },
    boundaries: { inlet: { velocity: [0.1, 0] }, outlet: OUTLET, '*': 'wall' },
  },
  'Tutorial porousBlockage, Re 200': {
    mesh: tutorial('incompressible/pisoFoam/laminar/porousBlockage', ['blockMesh'], {
      zones: { block: { where: 'abs(x) < 0.5 && abs(y) < 0.5' } },
    }),
    material: { density: 1, viscosity: 0.005 },
    zones: { block: { porous: { porosity: 1, permeability: 0.005 } } },
    boundaries: { inlet: { velocity: [1, 0] }, outlet: OUTLET },
  },
  'Tutorial sbend, Re 1000': {
    mesh: readyMade('sbend'),
    material: { density: 1, viscosity: 1.5e-5 },
    boundaries: { Inlet: { velocity: [0.039473, 0] }, Outlet: OUTLET, '*': 'wall' },
  },
};
