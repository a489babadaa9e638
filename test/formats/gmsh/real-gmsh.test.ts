import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readGmsh } from '#src/formats/gmsh/gmsh';
import { writeVtu, writeVtuTemplate } from '#src/formats/vtu';
import { findCellFaces } from '#src/mesh/cell-faces';
import { gmshMesh, testWithGmsh } from '../../support/gmsh.js';
import { expectValidMesh } from '../../support/mesh-checks.js';
import { expectToSurviveDamage, measures, readWith } from '../../support/mesh-files.js';
import { temporaryFolder } from '../../support/system.js';
import { sum } from '../../support/vectors.js';
import { readWithVtk, testWithVtk } from '../../support/vtk.js';

const read = (model, flags) => readWith(readGmsh, gmshMesh(model, flags));

/** Two unit squares side by side. The second is clockwise, and made of quadrangles. */
const SQUARES = `
  Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
  Point(4) = {0, 1, 0}; Point(5) = {1, 1, 0}; Point(6) = {2, 1, 0};
  Line(1) = {1, 2}; Line(2) = {2, 5}; Line(3) = {5, 4}; Line(4) = {4, 1};
  Line(5) = {5, 6}; Line(6) = {6, 3}; Line(7) = {3, 2};
  Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};
  Curve Loop(2) = {2, 5, 6, 7}; Plane Surface(2) = {2};
  Transfinite Curve{:} = 3; Transfinite Surface{2}; Recombine Surface{2};
  Mesh.MeshSizeMin = 0.5;`;

/** Prisms and hexahedra up to z = 0.5, and tetrahedra and pyramids from there to z = 1.5. */
const SOLID = `${SQUARES}
  prisms[] = Extrude {0, 0, 0.5} { Surface{1}; Layers{2}; Recombine; };
  bricks[] = Extrude {0, 0, 0.5} { Surface{2}; Layers{2}; Recombine; };
  free[] = Extrude {0, 0, 1} { Surface{prisms[0], bricks[0]}; };`;

const SURFACE_GROUPS = `
  Physical Surface("wall", 1) = {1, 2};
  Physical Surface("plaque chauffée", 2) = {-2};
  Physical Surface(7) = {free[0], free[6]};`;

const MODEL = `${SOLID}${SURFACE_GROUPS}
  Physical Volume("layer", 1) = {prisms[1], bricks[1]};
  Physical Volume("all", 2) = Volume{:};
  Physical Curve("edge", 1) = {1};
  Physical Point("corner", 1) = {1};`;

const MEASURES = {
  volume: 3,
  patches: { wall: 1, 'wall+plaque chauffée': 1, 7: 2, unnamed: 9 },
  zones: { layer: 1, all: 3 },
};
const UNGROUPED = { volume: 3, patches: { unnamed: 13 }, zones: {} };

const GHOSTS = '-part 4 -part_ghosts';
for (const flags of [
  '-format msh41',
  '-format msh22',
  '-format msh41 -bin -save_all -save_parametric',
  '-format msh41 -save_parametric -part 4',
  '-format msh22 -bin -save_parametric',
  '-format msh22 -save_parametric -part 4',
  `-format msh41 -bin -save_all ${GHOSTS}`,
  `-format msh22 -bin ${GHOSTS}`,
]) {
  testWithGmsh(`the model is the same saved with ${flags}`, () => {
    const { mesh, notices, expected } = read(MODEL, `-3 ${flags}`);
    expectValidMesh(mesh);
    expect(measures(mesh)).toEqual(MEASURES);
    expect(mesh.patches[1].groups).toEqual(['wall', 'plaque chauffée']);
    expect(notices).toEqual([]);
    expect(Math.max(...expected)).toBe(mesh.cellCount);
  });
}

for (const flags of [
  '-order 2 -format msh22',
  '-order 2 -bin -setnumber Mesh.SecondOrderIncomplete 1',
  '-order 3 -bin',
]) {
  testWithGmsh(`${flags} is read by its corners`, () => {
    const { mesh, notices } = read(MODEL, `-3 ${flags}`);
    expectValidMesh(mesh);
    expect(measures(mesh)).toEqual(MEASURES);
    expect(notices).toEqual([expect.stringContaining('Only their corners are used')]);
  });
}

testWithGmsh('without physical groups the whole boundary is unnamed', () => {
  const { mesh, notices } = read(SOLID, '-3');
  expect(measures(mesh)).toEqual(UNGROUPED);
  expect(notices).toEqual([]);
});

testWithGmsh('the groups that MSH 2.2 loses with -save_all are missed aloud', () => {
  const { mesh, notices } = read(MODEL, '-3 -format msh22 -save_all');
  expect(measures(mesh)).toEqual(UNGROUPED);
  expect(notices).toEqual([expect.stringContaining('-save_all')]);
});

testWithGmsh('physical surfaces without a physical volume are explained', () => {
  expect(() => read(SOLID + SURFACE_GROUPS, '-3')).toThrow('probably lacks a Physical Volume');
});

testWithGmsh('one partition saved by itself is refused', () => {
  const path = gmshMesh(MODEL, '-3 -part 2 -part_split').replace(/\.msh$/, '_1.msh');
  expect(() => readWith(readGmsh, path)).toThrow('partition 2 is missing');
});

const FLAT = `${SQUARES}
  Physical Curve("left") = {4}; Physical Curve("middle") = {2};
  Physical Surface("triangles") = {1}; Physical Surface("quadrangles") = {2};`;

for (const flags of [
  '-format msh41',
  '-format msh41 -bin',
  '-format msh22',
  '-format msh22 -bin',
]) {
  testWithGmsh(`a 2D model saved with ${flags} is read, and damage to it is survived`, () => {
    const path = gmshMesh(FLAT, `-2 ${flags}`);
    const { mesh, notices } = readWith(readGmsh, path);
    expectValidMesh(mesh);
    expect(mesh.dimensions).toBe(2);
    expect(measures(mesh)).toEqual({
      volume: 2,
      patches: { left: 1, unnamed: 5, empty: 4 },
      zones: { triangles: 1, quadrangles: 1 },
    });
    expect(notices).toEqual([expect.stringContaining('faces of "middle" lie between cells')]);
    expectToSurviveDamage(readGmsh, readFileSync(path));
  });
}

for (const format of ['msh22', 'msh41']) {
  testWithGmsh(`a group with a negative tag keeps its name in ${format}`, () => {
    const model = `SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1};
      Physical Curve("neg", -7) = {1}; Physical Surface("s") = {1};`;
    expect(measures(read(model, `-2 -format ${format}`).mesh).patches).toMatchObject({ neg: 1 });
  });
}

testWithGmsh('volumes that touch without sharing nodes are noticed', () => {
  const boxes = `SetFactory("OpenCASCADE"); Mesh.MeshSizeMin = 1;
    Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 1, 1, 1};`;
  expect(read(boxes, '-3').notices).toEqual([expect.stringMatching(/at \(1, .*BooleanFragments/)]);
});

testWithVtk('VTK finds positive volumes in a mesh with a prism layer', () => {
  const { mesh } = read(MODEL, '-3');
  const path = join(temporaryFolder(), 'mesh');
  const template = writeVtuTemplate(path, mesh, findCellFaces(mesh), []);
  writeVtu(template, `${path}.vtu`, undefined, { time: 0, last: true });

  const { types, volumes } = readWithVtk(`${path}.vtu`);
  const [tetrahedron, hexahedron, prism, pyramid] = [10, 12, 42, 14];
  expect(new Set(types)).toEqual(new Set([tetrahedron, hexahedron, prism, pyramid]));
  expect(Math.min(...volumes)).toBeGreaterThan(0);
  expect(sum(volumes)).toBeCloseTo(3, 10);
});
