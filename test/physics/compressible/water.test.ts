import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { saturationPressure, saturationTemperature } from '#src/physics/models/state/if97';
import { liquidWater, steam } from '#src/physics/models/state/water';
import { expectWithin } from '../../support/running.js';
import { testNeeding } from '../../support/system.js';

const PYTHON = '/usr/bin/python3';
const testWithIapws = testNeeding('python3-iapws', [PYTHON, '-c', 'import iapws']);

// Tables 5, 15 and 35 of IAPWS-IF97.
test.each([
  [liquidWater, 3e6, 300, 0.100215168e-2, 115.331273e3, 1507.73921],
  [liquidWater, 80e6, 300, 0.971180894e-3, 184.142828e3, 1634.69054],
  [liquidWater, 3e6, 500, 0.1202418e-2, 975.542239e3, 1240.71337],
  [steam, 3500, 300, 39.4913866, 2549.91145e3, 427.920172],
  [steam, 3500, 700, 92.3015898, 3335.68375e3, 644.289068],
])('%o has the tabulated state at %f Pa and %f K', (phase, p, T, volume, enthalpy, speed) => {
  const state = phase(true).at(p, T);
  expectWithin(1e-8, 1 / state.density, volume);
  expectWithin(1e-8, state.enthalpy, enthalpy);
  expectWithin(1e-8, state.compressibility ** -0.5, speed);
});

test('the line of saturation has the tabulated points', () => {
  expectWithin(1e-8, saturationPressure(500), 2.63889776e6);
  expectWithin(1e-8, saturationTemperature(1e7), 584.149488);
});

test.each([liquidWater, steam])(
  '%o goes on smoothly and with a speed of sound past saturation',
  (phase) => {
    const equation = phase(true);
    for (const p of [1e4, 1e5, 7e6]) {
      const T = saturationTemperature(p);
      expectWithin(1e-6, equation.at(p, T - 1e-5).density, equation.at(p, T + 1e-5).density);
      for (const past of [280, 600])
        expect(equation.at(p, past).compressibility).toBeGreaterThan(0);
    }
  },
);

testWithIapws(
  'water and steam agree with the iapws package, in viscosity and conductivity too',
  () => {
    const states = [
      [1e5, 290],
      [1e5, 400],
      [2e6, 450],
      [2e6, 700],
      [1.5e7, 580],
      [1.5e7, 800],
      [7e6, 565],
      [5e7, 350],
    ];
    const script = `import iapws, json
states = [iapws.IAPWS97(P=p / 1e6, T=T) for p, T in ${JSON.stringify(states)}]
print(json.dumps([[s.region, s.rho, 1e3 * s.h, 1e3 * s.cp, s.mu, s.k] for s in states]))`;
    JSON.parse(execFileSync(PYTHON, ['-c', script], { encoding: 'utf8' })).forEach(
      ([region, density, enthalpy, specificHeat, viscosity, conductivity], k) => {
        const equation = (region === 1 ? liquidWater : steam)(true);
        const state = equation.at(...states[k]);
        expectWithin(1e-9, state.density, density);
        expectWithin(1e-9, state.enthalpy, enthalpy);
        expectWithin(1e-9, state.specificHeat, specificHeat);
        const found = equation.transport(state.density, states[k][1]);
        expectWithin(1e-6, found.viscosity, viscosity);
        // That package adds the rise towards the critical point.
        expectWithin(0.05, found.conductivity, conductivity);
      },
    );
  },
);
