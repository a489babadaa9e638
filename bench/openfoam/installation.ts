import { mpiEnvironment, notOnPath, refuseIfMissing } from '../support/system.js';

export const environment = {
  // Debian's package needs this, and a sourced OpenFOAM installation sets its own.
  WM_PROJECT_DIR: '/usr/share/openfoam',
  ...mpiEnvironment,
};

/** The programs that a run of `application` needs and that are not on the PATH. */
export function missingPrograms(application: string): string[] {
  const tools = ['blockMesh', 'decomposePar', 'reconstructPar', 'postProcess', 'mpirun'];
  return notOnPath([application, ...tools]);
}

export function requireOpenFoam(application: string): void {
  refuseIfMissing(missingPrograms(application), 'openfoam openmpi-bin');
}
