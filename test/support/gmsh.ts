import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder, testNeeding } from './system.js';

export const testWithGmsh = testNeeding('gmsh', ['gmsh', '--version']);

/**
 * Has Gmsh mesh a model, with flags such as `'-3 -format msh22'` or a list of them.
 * Returns the mesh's path, in a folder that lasts until the running test ends.
 */
export function gmshMesh(geoText, flags = '-3') {
  const folder = temporaryFolder();
  const [model, mesh] = [join(folder, 'model.geo'), join(folder, 'model.msh')];
  writeFileSync(model, `${geoText}\n`);
  const flagList = Array.isArray(flags) ? flags : flags.split(' ');
  const run = spawnSync('gmsh', [model, ...flagList, '-v', '2', '-o', mesh], { encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`Gmsh failed:\n${run.stdout}${run.stderr}`);
  return mesh;
}
