const boomerAmg = '-pc_type hypre -pc_hypre_type boomeramg';

/** The usual tuning for 3D, where the defaults make dense coarse levels. */
function tunedBoomerAmg(threshold: number, ...further: string[]): string {
  const settings = [
    'coarsen_type HMIS',
    'interp_type ext+i',
    'P_max 4',
    'agg_nl 1',
    `strong_threshold ${threshold}`,
    ...further,
  ];
  return [boomerAmg, ...settings.map((setting) => `-pc_hypre_boomeramg_${setting}`)].join(' ');
}

/** Half the smoothing of PETSc's default, and still symmetric over a whole cycle. */
const oneWaySweeps = [
  'relax_type_down l1-Gauss-Seidel',
  'relax_type_up backward-l1-Gauss-Seidel',
  'no_CF',
];

/** PETSc's options for each preconditioner that it gets to try. */
export const petscPreconditioners: Readonly<Record<string, string>> = {
  GAMG: '-pc_type gamg',
  'GAMG, threshold 0.01, SOR':
    '-pc_type gamg -pc_gamg_threshold 0.01 ' +
    '-mg_levels_ksp_type richardson -mg_levels_ksp_max_it 1 -mg_levels_pc_type sor',
  'BoomerAMG, defaults': boomerAmg,
  'BoomerAMG, 3D, threshold 0.25': tunedBoomerAmg(0.25),
  'BoomerAMG, 3D, threshold 0.25, one-way sweeps': tunedBoomerAmg(0.25, ...oneWaySweeps),
  'BoomerAMG, 3D, threshold 0.5, one-way sweeps': tunedBoomerAmg(0.5, ...oneWaySweeps),
};
