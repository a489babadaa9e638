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
