import { release } from '../../kernels/arena.js';
import type { Archive } from '../../support/archive.js';
import { FaceFlux } from '../fields/face-flux.js';
import {
  onInnerFaces,
  maxOver,
  withScratch,
  inCellsAndHalo,
  derivative,
  inCells,
} from '../fields/formulas.js';
import type { ScalarField } from '../fields/scalar-field.js';
import type { VectorField } from '../fields/vector-field.js';
import { type Term, Stale } from '../terms/term.js';
import type { Step } from '../time/clock.js';
import type { VectorTerm } from '../vector-equation.js';
import type { FlowFaces } from './faces.js';
import { type Forces, findImbalances } from './imbalances.js';

/** The factors on the switch for shocks and for weak fronts, the share of the range of pressure below which a jump is no front, and the largest ε. */
const SWITCH = { ofShocks: 4, ofFronts: 1, quiet: 0.01, most: 1 };
/** A cell keeps half of its slope where the mean ε on two opposite faces is the inverse of this. */
const FLATTENING = 5;
/** A flow has fronts once one face has borne this share of its range of pressure. */
const STEEP = 0.35;
/** Any wave is steep while it is born. So after a start or a jump in the case's values, only the first step counts, and those from this one on. */
const GROWN = 50;

/** ρ [kg/m³] and 1/c² [s²/m²] in each owned and halo cell. */
type Acoustics = Record<'densities' | 'compressibilities', Float64Array>;

/**
 * An artificial viscosity that a pressure switch turns on at shocks (Jameson, Schmidt and Turkel 1981). A face
 * passes the force ε ρ c |S| (u_N − u_P). ε follows the second difference of the pressure across that face, over ρc². So it
 * vanishes in smooth flow, at low Mach numbers and across boundary layers.
 *
 * A weak front, as in a water hammer, would still ring. So in a flow that has had one, ε also follows the second
 * difference over the first, as a flux limiter does. Smooth sound stays undamped. Methods are collective.
 */
export class ShockViscosity implements VectorTerm {
  /** ε ρ c |S| on each inner face [kg/s]. */
  readonly conductances: Float64Array;
  /** The largest jump of the pressure across a face so far, and its largest range [Pa]. */
  private fronts = { jump: 0, range: 0, areFound: false };
  private version = 0;

  constructor(
    private readonly velocity: VectorField,
    private readonly faces: FlowFaces,
  ) {
    this.conductances = faces.newArray();
    faces.perArea();
  }

  /** Call after each step that resolves sound, and before the first. A jump in the `flux` counts as that in the pressure which it will make. */
  watchForFronts(
    pressure: ScalarField,
    flux: FaceFlux,
    { densities, compressibilities }: Acoustics,
    step?: Step,
  ): void {
    const { faces, fronts } = this;
    const { mesh } = faces;
    const [low, high] = pressure.extremes();
    const squeezes = mesh.newCellArray();
    inCells(
      mesh,
    )`${squeezes} = abs(${flux.netOutflows()}) / ${mesh.volumes} * ${densities} / sqrt(${compressibilities})`;
    pressure.refreshHalo();
    const jump = maxOver(
      mesh.inner.count,
    )`max(abs(${faces.atOwner(pressure.values)} - ${faces.atNeighbour(pressure.values)}),
    ${faces.atOwner(squeezes)} / (${faces.areaOverDistance} * ${faces.perArea()} + ${Number.MIN_VALUE}))`;
    release(squeezes);
    fronts.jump = mesh.comm.max(Math.max(fronts.jump, jump));
    fronts.range = Math.max(fronts.range, high - low);
    const isJudged =
      !step || step.sinceRestart >= GROWN || (step.sinceRestart === 1 && step.number > 1);
    fronts.areFound ||=
      isJudged && fronts.jump > STEEP * fronts.range + Math.sqrt(Number.EPSILON) * high;
  }

  /** Also sets the `slopeShares`, with which convection falls to first order at a shock. */
  update(
    forces: Forces,
    { densities, compressibilities }: Acoustics,
    slopeShares: Float64Array,
  ): void {
    const { faces, conductances } = this;
    const { ofShocks, ofFronts, quiet, most } = SWITCH;
    const { jump, range, areFound } = this.fronts;
    withScratch(() => {
      // Each is the jump across a face, less what the gradient on one side of it expects.
      const [own, other] = [0, 1].map((share) => {
        const excess = faces.newArray();
        findImbalances(excess, 'rhieChow', faces.weighted(faces.newArray().fill(share)), forces);
        return excess;
      });
      const [p, switches] = [faces.mesh.newCellArray(), new FaceFlux(faces.mesh)];
      inCellsAndHalo(faces.mesh)`${p} = ${derivative(forces.net, 3)}`;
      onInnerFaces(
        faces.mesh,
      )`rho = 0.5 * (${faces.atOwner(densities)} + ${faces.atNeighbour(densities)});
        psi = 0.5 * (${faces.atOwner(compressibilities)} + ${faces.atNeighbour(compressibilities)});
        kink = (abs(${own}) + abs(${other})) / (${faces.areaOverDistance} + ${Number.MIN_VALUE});
        jump = abs(${faces.atOwner(p)} - ${faces.atNeighbour(p)}) + ${quiet * Math.max(range, jump) || 1};
        ${switches.values} = min(max(${ofShocks} * psi / rho, ${areFound ? ofFronts : 0} / jump) * kink, ${most});
        ${conductances} = ${switches.values} * rho / (sqrt(psi) * max(${faces.perArea()}, ${Number.MIN_VALUE}))`;
      switches.findThroughflows(slopeShares);
      inCells(faces.mesh)`${slopeShares} = 1 / (1 + (${FLATTENING} * ${slopeShares}) ** 2)`;
      faces.mesh.exchange(slopeShares);
    });
    this.version++;
  }

  persist(archive: Archive): void {
    this.fronts = archive.value('fronts', this.fronts);
  }

  component(axis: number): Term[] {
    const { faces, conductances } = this;
    const { values } = this.velocity.components[axis].field;
    let known = -1;
    const update = (): Stale => {
      const isNew = known !== this.version;
      known = this.version;
      return isNew ? Stale.matrix : Stale.nothing;
    };
    return [
      {
        dependence: { variesInTime: true, variesWithField: true },
        keepsMatrix: false,
        update,
        addTo: (out, sign) => faces.addInflows(out, sign, conductances, values),
        linearise: (matrix, sign) => faces.addLaplacian(matrix, -sign, conductances),
      },
    ];
  }
}
