# Heavy, thin drops sink in a channel: case HC3 of Ferreira (2019)
physics: multiphase
mesh: { box: { size: [1.8, 0.025], cells: [500, 20] } }
phases:
  carrier: { density: 1000, viscosity: 0.01, diameter: 1e-4 }
  thin: { density: 2000, viscosity: 0.02, diameter: 1e-4 }
pairs:
  thin and carrier: { drag: schillerNaumann }
gravity: [0, 't > 30 ? -9.8 : 0']
initial: { fractions: { thin: 0.2 } }
boundaries:
  xmin:
    velocity: [0.1, 0]
    phases: { thin: { fraction: 0.2 } }
  xmax: { pressure: 0 }
  'y*': wall
time: { end: 530, courant: 1, maxStep: 0.02 }
solver: { algorithm: coupled }
output: { every: 30, inventory: true }
probes: { middle: [1, 0.0125], downstream: [1.5, 0.0125] }
lines: { across: { from: [1.65, 0], to: [1.65, 0.025] } }
