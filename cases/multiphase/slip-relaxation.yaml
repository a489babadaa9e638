# Particles catch up with a gas at Re 10, until both move at 0.95 m/s (Bartholomew 2017)
physics: multiphase
mesh: { box: { size: [0.6], cells: [5000] } }
phases:
  gas: { density: 1, viscosity: 5e-6 }
  particles: { density: 100, viscosity: 0, diameter: 1e-4 }
pairs:
  particles in gas: { drag: wenYu }
initial:
  fractions: { particles: 0.052632 }
  velocities: { gas: [0.95], particles: [0.95] }
boundaries:
  xmin:
    phases: { gas: { velocity: [1] }, particles: { velocity: [0.5], fraction: 0.1 } }
  xmax: { pressure: 0 }
time: { end: 1, courant: 0.5 }
probes: { outlet: [0.59] }
