import { leastCoefficient } from '../interfacial-pressure.js';
import { type Formulation, addVoidForce, VELOCITY } from './formulation.js';

/** α ρ Du/Dt = −α ∇p + drag + α ρ g. Wherever the phases slip, its characteristics are complex. */
export const basic: Formulation = { isBuoyant: true, adapt() {} };

/** The default adds the least interfacial pressure of `InterfacialPressure` between fluids. */
export const regularised: Formulation = {
  isBuoyant: true,
  adapt(
    momentum,
    {
      fractions: [alpha, epsilon],
      densities: [rho1, rho2],
      velocities: [u1, u2],
      areFluids,
      isCompressible,
    },
  ) {
    const mass = (alpha * epsilon * rho1 * rho2) / (alpha * rho2 + epsilon * rho1);
    const virtualMass = -momentum[0].time[VELOCITY + 1];
    if (areFluids)
      addVoidForce(
        momentum,
        (leastCoefficient(isCompressible) * mass + leastCoefficient() * virtualMass) *
          (u1 - u2) ** 2,
      );
  },
};
