import {
  inCellsAndHalo,
  inCells,
  derivative,
  onInnerFaces,
} from '../../../../fv/fields/formulas.js';
import {
  type Formulation,
  secondIsContinuous,
  addVirtualMass,
  addVoidForce,
  INVERSION,
} from './formulation.js';

/** C_p = 0.37 C_D for a sphere in turbulent flow (Stuhmiller 1977), and the coefficient of virtual mass. */
const [PRESSURE_COEFFICIENT, VIRTUAL_MASS] = [0.155, 0.5];

/**
 * The set of Hancox et al. has an interfacial pressure, and a virtual mass that moves with the dispersed phase d:
 * −C_p ρ_c s² ∇α − ½ α_d ρ_c (∂s/∂t + u_d·∇s), for the phase's slip s.
 */
export const hancox: Formulation = {
  isBuoyant: true,

  adapt(momentum, state) {
    const {
      fractions,
      densities,
      velocities: [u1, u2],
    } = state;
    const w = secondIsContinuous(state);
    const mass =
      VIRTUAL_MASS * (w * fractions[0] * densities[1] + (1 - w) * fractions[1] * densities[0]);
    const dispersed = w * u1 + (1 - w) * u2;
    addVirtualMass(momentum, mass, [dispersed, dispersed]);
    addVoidForce(
      momentum,
      PRESSURE_COEFFICIENT * (w * densities[1] + (1 - w) * densities[0]) * (u1 - u2) ** 2,
    );
  },

  create(pair, { mesh, faces }) {
    const { first, second, slips } = pair;
    const force = (pair.formulationForce = faces.newArray());
    const [mass, faceMass] = [pair.inCells.virtualMass, pair.atFaces.virtualMass] as Float64Array[];
    const [alpha, epsilon] = [first.regularisedFraction, second.regularisedFraction];
    return {
      update() {
        const [w, pressures] = [mesh.newCellArray(), mesh.newCellArray()];
        mesh.exchange(slips);
        inCellsAndHalo(mesh)`${w} = min(1, max(0, 0.5 + (${epsilon} - 0.5) / ${INVERSION}));
          ofSecond = ${w} * ${second.density} * ${second.relativeDensity};
          ofFirst = (1 - ${w}) * ${first.density} * ${first.relativeDensity};
          ${mass} = ${VIRTUAL_MASS} * (${alpha} * ofSecond + ${epsilon} * ofFirst);
          ${pressures} = ${PRESSURE_COEFFICIENT} * (ofSecond + ofFirst) * ${slips} ** 2`;
        faces.interpolate(faceMass, mass);

        // The pair's own virtual mass convects each phase with itself, which lacks s·∇u_c.
        const lacking = first.velocity.components.map((own, i) => {
          const out = mesh.newCellArray();
          const [ofFirst, ofSecond] = [own, second.velocity.components[i]].map(({ diffusion }) =>
            diffusion.gradients(),
          );
          first.velocity.values.forEach(
            (u, j) =>
              inCells(mesh)`${out} += ${mass} * (${u} - ${second.velocity.values[j]})
                * (${w} * ${derivative(ofSecond, j)} + (1 - ${w}) * ${derivative(ofFirst, j)})`,
          );
          return out;
        });
        first.velocity.project(force, lacking, faces.areas(), faces);
        onInnerFaces(
          mesh,
        )`${force} += 0.5 * (${faces.atOwner(pressures)} + ${faces.atNeighbour(pressures)})
          * ${faces.areaOverDistance} * (${faces.atOwner(alpha)} - ${faces.atNeighbour(alpha)})`;
      },
    };
  },
};
