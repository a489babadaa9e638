import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const environment = {
  // Debian's package needs this, and a sourced OpenFOAM installation sets its own.
  WM_PROJECT_DIR: '/usr/share/openfoam',
  // Containers often have no other user.
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  // All ranks are on one machine, where shared memory is the fastest transport.
  OMPI_MCA_btl: 'self,vader',
  ...process.env,
};

/** The programs that a run of `application` needs and that are not on the PATH. */
export function missingPrograms(application: string): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const tools = ['blockMesh', 'decomposePar', 'reconstructPar', 'postProcess', 'mpirun'];
  return [application, ...tools].filter(
    (program) => !folders.some((folder) => existsSync(join(folder, program))),
  );
}
