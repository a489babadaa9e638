// The same case in simpleFoam, on the same cells.
import { steadyFlowCase } from '#bench/openfoam/steady-flow';
import { exportMesh } from './meshes.js';

const ITERATING = { relaxation: 0.9, residual: 1e-5, maxIterations: 3000 };

function foamFlowOf({ material, boundaries }) {
  const { density, viscosity } = material;
  // A wildcard gives way to a name, and OpenFOAM takes the last entry that matches.
  const patches = Object.entries(boundaries)
    .reverse()
    .map(([name, setting]) => {
      const patch = typeof setting === 'string' ? { kind: setting } : setting;
      const pressure = patch.pressure && patch.pressure / density;
      const velocity = patch.velocity ?? patch.movingWall;
      return [name.replaceAll('*', '.*'), { ...patch, pressure, velocity }];
    });
  return {
    nu: viscosity / density,
    patches: { ...Object.fromEntries(patches), oldInternalFaces: {} },
  };
}

/** Returns nothing if OpenFOAM does not converge. Its cells are the mesh's that are not solid. */
export function solveInOpenFoam(settings, folder) {
  const flow = foamFlowOf(settings);
  const foam = steadyFlowCase(folder, flow, ITERATING);
  const mesh = exportMesh(settings.mesh, folder);

  const solids = (mesh.zones ?? []).filter(({ name }) => settings.zones?.[name]?.solid);
  const isSolid = new Set(solids.flatMap(({ cells }) => [...cells]));
  const cells = [...Array(mesh.cellCount).keys()].filter((cell) => !isSolid.has(cell));
  if (solids.length > 0) {
    const actions = [
      ...solids.map(
        ({ name }, k) =>
          `{ name wet; type cellSet; action ${k ? 'add' : 'new'}; source zoneToCell; zone ${name}; }`,
      ),
      '{ name wet; type cellSet; action invert; }',
    ];
    foam.write('system/topoSetDict', { actions });
    foam.run('topoSet');
    foam.run('subsetMesh', 'wet', '-overwrite');
    // That has left the new patch empty, where it must be a wall.
    const type = ['-entry', 'entry0.oldInternalFaces.type', '-set', 'wall'];
    foam.run('foamDictionary', 'constant/polyMesh/boundary', ...type);
    foam.run(
      'foamDictionary',
      'constant/polyMesh/boundary',
      '-entry',
      'entry0.oldInternalFaces.inGroups',
      '-remove',
    );
    steadyFlowCase(folder, flow, ITERATING);
  }

  let log;
  try {
    log = foam.run('simpleFoam').output;
  } catch (error) {
    if (/FOAM FATAL/.test(error.message)) throw error;
    return undefined; // It has diverged.
  }
  const iterations = Number(/converged in (\d+) iterations/.exec(log)?.[1]);
  if (!iterations) return undefined;
  const velocity = new Float64Array(3 * mesh.cellCount);
  foam.readField('U').forEach((u, i) => (velocity[3 * cells[Math.floor(i / 3)] + (i % 3)] = u));
  return { iterations, velocity, roughness: roughnessOf(mesh, velocity, isSolid) };
}

/**
 * A measure of the mesh's error [m/s]: the RMS distance of each cell's velocity from the mean of
 * its neighbours', which is what the mesh cannot resolve.
 */
function roughnessOf({ owner, neighbour, cellCount }, velocity, isSolid) {
  const [sums, counts] = [new Float64Array(3 * cellCount), new Float64Array(cellCount)];
  neighbour.forEach((N, face) => {
    const P = owner[face];
    if (isSolid.has(P) || isSolid.has(N)) return;
    counts[P]++;
    counts[N]++;
    for (let axis = 0; axis < 3; axis++) {
      const step = velocity[3 * N + axis] - velocity[3 * P + axis];
      sums[3 * P + axis] += step;
      sums[3 * N + axis] -= step;
    }
  });
  const squares = sums.reduce(
    (all, sum, i) => all + (sum && sum / counts[Math.floor(i / 3)]) ** 2,
    0,
  );
  return Math.sqrt(squares / cellCount);
}
