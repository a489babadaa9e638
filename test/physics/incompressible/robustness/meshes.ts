// Each of these gives a function that makes a mesh in a folder, and returns a case's `mesh`.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { FoamCase } from '#bench/openfoam/case';
import { steadyFlowCase } from '#bench/openfoam/steady-flow';
import { buildMesh } from '#src/case/build-mesh';
import { writePolyMesh } from '#src/formats/polymesh/write';

export const TUTORIALS = '/usr/share/doc/openfoam-examples/examples';

/** A model beside this file, with some of its constants changed. */
export const gmsh =
  (model, constants = {}, keys = {}) =>
  (folder) => {
    const file = join(folder, 'model.msh');
    const numbers = Object.entries(constants).flatMap(([name, n]) => ['-setnumber', name, `${n}`]);
    const geo = fileURLToPath(new URL(`${model}.geo`, import.meta.url));
    execFileSync('gmsh', [geo, '-3', ...numbers, '-v', '1', '-o', file]);
    return { file, ...keys };
  };

/** The mesh of one of OpenFOAM's tutorials, made by this program of its own. */
export const tutorial =
  (path, command = ['blockMesh'], keys = {}) =>
  (folder) => {
    const copy = join(folder, 'tutorial');
    cpSync(join(TUTORIALS, path), copy, { recursive: true, dereference: true });
    for (const name of readdirSync(copy).filter((file) => file.endsWith('.gz')))
      writeFileSync(join(copy, name.slice(0, -3)), gunzipSync(readFileSync(join(copy, name))));
    new FoamCase(copy).run(...command);
    return { file: join(copy, 'constant/polyMesh'), ...keys };
  };

export const elbow = tutorial('incompressible/icoFoam/elbow', ['fluentMeshToFoam', 'elbow.msh']);

/** One that OpenFOAM's laminar adjoint tutorials come with. */
export const readyMade =
  (name, keys = {}) =>
  () => {
    const meshes = join(TUTORIALS, 'incompressible/adjointOptimisationFoam/resources/meshes');
    return { file: join(meshes, name, 'polyMesh'), ...keys };
  };

/** Builds a case's `mesh`, and writes it into an OpenFOAM case in `folder`. */
export function exportMesh(settings, folder) {
  const mesh = buildMesh(settings, folder, { notice() {}, expectCells() {} });
  writePolyMesh(join(folder, 'constant/polyMesh'), mesh);
  return mesh;
}

/** The dual of a mesh of tetrahedra, with a cell around each of its points. */
export const polyhedra = (tetrahedra) => (folder) => {
  const dual = join(folder, 'dual');
  const foam = steadyFlowCase(
    dual,
    { nu: 1, patches: {} },
    { relaxation: 1, residual: 1, maxIterations: 1 },
  );
  rmSync(join(dual, '0'), { recursive: true });
  exportMesh(tetrahedra(folder), dual);
  rmSync(join(dual, 'constant/polyMesh/cellZones'), { force: true });
  foam.run('polyDualMesh', '60', '-concaveMultiCells', '-overwrite');
  return { file: join(dual, 'constant/polyMesh') };
};

/** A dome and a ridge on the floor of a duct of 0.2 m, by snappyHexMesh, with three layers on each. */
export function snappy(folder) {
  const directory = join(folder, 'snappy');
  const iterating = { relaxation: 1, residual: 1, maxIterations: 1 };
  const foam = steadyFlowCase(directory, { nu: 1, patches: {} }, iterating);
  rmSync(join(directory, '0'), { recursive: true });
  const section = (x) => [
    [x, 0, 0],
    [x, 0.2, 0],
    [x, 0.2, 0.2],
    [x, 0, 0.2],
  ];
  foam.write('system/blockMeshDict', {
    vertices: [...section(0), ...section(0.8)],
    blocks: ['hex', [0, 1, 2, 3, 4, 5, 6, 7], [10, 10, 40], 'simpleGrading', [1, 1, 1]],
    patches: ['patch', 'inlet', [[0, 1, 2, 3]], 'patch', 'outlet', [[4, 5, 6, 7]]],
    defaultPatch: { name: 'walls', type: 'wall' },
  });
  const both = (entry) => ({ dome: entry, ridge: entry });
  foam.write('system/snappyHexMeshDict', {
    castellatedMesh: 'true',
    snap: 'true',
    addLayers: 'true',
    geometry: {
      dome: { type: 'searchableSphere', centre: [0.2, -0.035, 0.09], radius: 0.07 },
      ridge: {
        type: 'searchableCylinder',
        point1: [0.42, -0.01, -0.1],
        point2: [0.46, -0.01, 0.3],
        radius: 0.035,
      },
    },
    castellatedMeshControls: {
      maxLocalCells: 1e6,
      maxGlobalCells: 1e6,
      minRefinementCells: 0,
      nCellsBetweenLevels: 2,
      features: [],
      refinementSurfaces: both({ level: [2, 2] }),
      resolveFeatureAngle: 30,
      refinementRegions: {},
      locationInMesh: [0.051, 0.101, 0.101],
      allowFreeStandingZoneFaces: 'true',
    },
    snapControls: { nSmoothPatch: 3, tolerance: 2, nSolveIter: 30, nRelaxIter: 5 },
    addLayersControls: {
      relativeSizes: 'true',
      layers: both({ nSurfaceLayers: 3 }),
      expansionRatio: 1.3,
      finalLayerThickness: 0.4,
      minThickness: 0.1,
      nGrow: 0,
      featureAngle: 60,
      nRelaxIter: 3,
      nSmoothSurfaceNormals: 1,
      nSmoothNormals: 3,
      nSmoothThickness: 10,
      maxFaceThicknessRatio: 0.5,
      maxThicknessToMedialRatio: 0.3,
      minMedialAxisAngle: 90,
      nBufferCellsNoExtrude: 0,
      nLayerIter: 50,
    },
    meshQualityControls: {
      '#includeEtc "caseDicts/meshQualityDict"\nnSmoothScale': 4,
      errorReduction: 0.75,
    },
    mergeTolerance: 1e-6,
  });
  foam.run('blockMesh');
  foam.run('snappyHexMesh', '-overwrite');
  return { file: join(directory, 'constant/polyMesh') };
}
