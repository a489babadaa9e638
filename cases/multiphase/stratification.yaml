# Two liquids of nearly one density separate along a channel (Oliveira and Issa 2003)
physics: multiphase
mesh: { box: { size: [0.1, 0.01], cells: [50, 20] } }
phases:
  water: { density: 1000, viscosity: 1e-3 }
  oil: { density: 950, viscosity: 1e-3, diameter: 2e-3 }
pairs:
  oil in water: { drag: schillerNaumann, virtualMass: 0.5 }
gravity: [0, -9.8]
initial:
  fractions: { oil: 0.5 }
  velocities: { water: [0.1, 0], oil: [0.105, 0] }
boundaries:
  xmin:
    phases: { water: { velocity: [0.1, 0] }, oil: { velocity: [0.105, 0], fraction: 0.5 } }
  xmax: { pressure: 0 }
  'y*': wall
time: { end: 5, step: 0.002 }
schemes: { fractions: renormalised }
lines: { outlet: { from: [0.099, 0], to: [0.099, 0.01] } }
