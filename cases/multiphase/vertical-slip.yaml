# A rising gas lifts particles, which lag by 0.5425 m/s (Bartholomew 2017)
physics: multiphase
mesh: { box: { size: [0.15], cells: [5000] } }
phases:
  gas: { density: 1, viscosity: 1e-5 }
  particles: { density: 100, viscosity: 0, diameter: 1e-4 }
pairs:
  particles in gas: { drag: newton }
gravity: [-9.81]
initial:
  fractions: { particles: 0.1 }
  velocities: { gas: [1], particles: [0.5] }
boundaries:
  xmin:
    phases: { gas: { velocity: [1] }, particles: { velocity: [0.5], fraction: 0.1 } }
  xmax: { pressure: 0 }
time: { end: 0.5, courant: 0.5 }
probes: { below: [0.12], above: [0.14] }
