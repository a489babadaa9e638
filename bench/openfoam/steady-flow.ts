// Steady flow through any mesh, by SIMPLEC with linearUpwind convection. Turbulence is upwinded.
import { FoamCase } from './case.js';
import { formatValue, type Dictionary } from './dictionary.js';

/** A patch with no velocity or pressure is a wall, unless its kind is `slip`. */
export interface FoamPatch {
  readonly velocity?: readonly number[];
  readonly pressure?: number;
  readonly kind?: string;
}

/** In SI units. The temperature is that of the inlets and of the start, and walls are adiabatic. */
export type Gas = Readonly<
  Record<'gasConstant' | 'specificHeat' | 'viscosity' | 'conductivity' | 'temperature', number>
>;

export interface SteadyFlow {
  /** The kinematic viscosity [m²/s]. */
  readonly nu: number;
  /** Makes it turbulent, by the SST model: k [m²/s²] and ω [1/s] at the inlets and at the start. */
  readonly turbulence?: Readonly<Record<'k' | 'omega', number>>;
  /** Makes it an ideal gas, for rhoSimpleFoam. Pressures are then absolute [Pa]. */
  readonly gas?: Gas;
  /** By name or regular expression. The last that matches counts. */
  readonly patches: Readonly<Record<string, FoamPatch>>;
}

export interface Iterating {
  /** Of the velocity, and of turbulence unless that has its own. */
  readonly relaxation: number;
  readonly turbulenceRelaxation?: number;
  readonly residual: number;
  readonly maxIterations: number;
}

/** All of a case but its mesh. */
export function steadyFlowCase(
  directory: string,
  flow: SteadyFlow,
  iterating: Iterating,
): FoamCase {
  const foam = new FoamCase(directory);
  foam.writeControls(iterating.maxIterations, 1, iterating.maxIterations);
  foam.write(
    'constant/turbulenceProperties',
    flow.turbulence
      ? { simulationType: 'RAS', RAS: { RASModel: 'kOmegaSST', turbulence: 'on' } }
      : { simulationType: 'laminar' },
  );
  if (flow.gas) {
    foam.write('constant/thermophysicalProperties', thermophysics(flow.gas));
    // It diverges from rest without these limits, and those on the pressure.
    const [min, max] = [2 / 3, 4 / 3].map((share) => share * (flow.gas?.temperature ?? 0));
    foam.write('constant/fvOptions', {
      limits: { type: 'limitTemperature', selectionMode: 'all', min, max },
    });
  } else foam.write('constant/transportProperties', { transportModel: 'Newtonian', nu: flow.nu });
  foam.write('system/fvSchemes', {
    ddtSchemes: { default: 'steadyState' },
    gradSchemes: { default: 'Gauss linear' },
    divSchemes: {
      default: 'Gauss linear',
      'div(phi,U)': 'bounded Gauss linearUpwind grad(U)',
      '"div\\(phi,(k|omega)\\)"': 'bounded Gauss upwind',
      '"div\\(phi,(h|K)\\)"': 'bounded Gauss linearUpwind default',
    },
    laplacianSchemes: { default: 'Gauss linear corrected' },
    interpolationSchemes: { default: 'linear' },
    snGradSchemes: { default: 'corrected' },
    wallDist: { method: 'meshWave' },
  });
  foam.write('system/fvSolution', solution(iterating));
  writeFields(foam, flow);
  return foam;
}

function thermophysics({ gasConstant, specificHeat, viscosity, conductivity }: Gas): Dictionary {
  return {
    thermoType: {
      type: 'hePsiThermo',
      mixture: 'pureMixture',
      transport: 'const',
      thermo: 'hConst',
      equationOfState: 'perfectGas',
      specie: 'specie',
      energy: 'sensibleEnthalpy',
    },
    mixture: {
      specie: { molWeight: 8314.46 / gasConstant },
      thermodynamics: { Cp: specificHeat, Hf: 0 },
      transport: { mu: viscosity, Pr: (viscosity * specificHeat) / conductivity },
    },
  };
}

function solution({
  relaxation,
  turbulenceRelaxation = relaxation,
  residual,
}: Iterating): Dictionary {
  const loosely = { tolerance: 1e-12, relTol: 0.1 };
  return {
    solvers: {
      p: { solver: 'GAMG', smoother: 'GaussSeidel', maxIter: 30, ...loosely },
      '"(U|h|k|omega)"': { solver: 'smoothSolver', smoother: 'symGaussSeidel', ...loosely },
    },
    SIMPLE: {
      consistent: 'yes',
      pRefCell: 0,
      pRefValue: 0,
      pMinFactor: 0.5,
      pMaxFactor: 2,
      residualControl: { p: residual, '"(U|h|k|omega)"': residual },
    },
    relaxationFactors: {
      equations: { '"(U|h)"': relaxation, '"(k|omega)"': turbulenceRelaxation },
    },
  };
}

const inSpace = ([x, y = 0, z = 0]: readonly number[]): string => formatValue([x, y, z]);
const fixed = (value: string | number): Dictionary => ({
  type: 'fixedValue',
  value: `uniform ${value}`,
});
const FREE = { type: 'zeroGradient' };

function writeFields(foam: FoamCase, { patches, turbulence, gas }: SteadyFlow): void {
  const write = (
    name: string,
    dimensions: string,
    start: string | number,
    conditionOn: (patch: FoamPatch) => Dictionary,
  ): void => {
    const conditions = Object.entries(patches).map(([key, patch]) => [
      `"${key}"`,
      conditionOn(patch),
    ]);
    const constraints = ['empty', 'wedge', 'symmetry', 'cyclic'].map((type) => [type, { type }]);
    const field = {
      dimensions: `[${dimensions} 0 0 0]`,
      internalField: `uniform ${start}`,
      boundaryField: Object.fromEntries([...conditions, ...constraints]),
    };
    foam.write(`0/${name}`, field, name === 'U' ? 'volVectorField' : 'volScalarField');
  };

  write('U', '0 1 -1 0', '(0 0 0)', ({ velocity, pressure, kind }) => {
    if (pressure !== undefined) return FREE;
    return kind === 'slip' ? { type: 'slip' } : fixed(inSpace(velocity ?? [0]));
  });
  const level = Object.values(patches).find(({ pressure }) => pressure !== undefined)?.pressure;
  write('p', gas ? '1 -1 -2 0' : '0 2 -2 0', level ?? 0, ({ pressure }) =>
    pressure === undefined ? FREE : fixed(pressure),
  );
  if (gas)
    write('T', '0 0 0 1', gas.temperature, ({ velocity }) =>
      velocity ? fixed(gas.temperature) : FREE,
    );
  if (!turbulence) return;

  const writeTurbulent = (
    name: string,
    dimensions: string,
    value: number,
    wallFunction: string,
  ): void =>
    write(name, dimensions, value, ({ velocity, pressure, kind }) => {
      const isWall = !velocity && pressure === undefined && kind !== 'slip';
      // Its default tolerance leaves the wall's viscosity up to 1% off.
      if (isWall) return { ...fixed(value), type: wallFunction, tolerance: 1e-9 };
      if (name === 'nut' || name === 'alphat') return { ...fixed(value), type: 'calculated' };
      return velocity ? fixed(value) : FREE;
    });
  writeTurbulent('k', '0 2 -2 0', turbulence.k, 'kqRWallFunction');
  writeTurbulent('omega', '0 0 -1 0', turbulence.omega, 'omegaWallFunction');
  writeTurbulent('nut', '0 2 -1 0', 0, 'nutUSpaldingWallFunction');
  if (gas) writeTurbulent('alphat', '1 -1 -1 0', 0, 'compressible::alphatWallFunction');
}
