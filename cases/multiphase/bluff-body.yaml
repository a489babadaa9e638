# A jet of air and glass beads falls into the wake of a bluff body
# This is a case of Bartholomew (2017), after Borée et al. (2001).
physics: multiphase
mesh:
  blocks:
    vertices:
      a0: [-0.2, 0]
      a1: [-0.2, 0.01]
      a2: [-0.2, 0.075]
      a3: [-0.2, 0.15]
      b0: [0, 0]
      b1: [0, 0.01]
      b2: [0, 0.075]
      b3: [0, 0.15]
      c0: [0.5, 0]
      c1: [0.5, 0.01]
      c2: [0.5, 0.075]
      c3: [0.5, 0.15]
    blocks:
      - { corners: [a0, b0, b1, a1], cells: [10, 5], grading: [0.2, 1] }
      - { corners: [a2, b2, b3, a3], cells: [10, 16], grading: [0.2, 1.5] }
      - { corners: [b0, c0, c1, b1], cells: [70, 5], grading: [4, 1] }
      - { corners: [b1, c1, c2, b2], cells: [70, 24], grading: [4, 2] }
      - { corners: [b2, c2, c3, b3], cells: [70, 16], grading: [4, 1.5] }
    patches:
      jet: [[a0, a1]]
      coflow: [[a2, a3]]
      outlet: [[c0, c1], [c1, c2], [c2, c3]]
  axisymmetric: true
phases:
  air: { density: 1.19, viscosity: 1.81e-5 }
  beads: { density: 2470, diameter: 63e-6, granular: true }
pairs:
  beads in air: { drag: wenYu }
granular: { packingLimit: 0.63, restitution: 0.9 }
turbulence: { model: kEpsilon, covariance: bartholomew }
gravity: [9.81, 0]
initial: { granularTemperature: 0.1 }
boundaries:
  jet:
    velocity: [4.1 * (1 - y / 0.01)^(1 / 7), 0]
    turbulence: { intensity: 0.104, lengthScale: 0.000164 } # k^1.5/ε is a tenth of the shear layer
    phases: { beads: { fraction: 1.069e-4 } } # 1 kg/h
  coflow:
    velocity: [6 * (1 - abs(y - 0.1125) / 0.0375)^(1 / 7), 0]
    turbulence: { intensity: 0.08, lengthScale: 0.000616 }
    phases: { beads: { fraction: 1e-8 } }
  outlet: { pressure: 0 }
  '*': { kind: wall, phases: { beads: slip } }
time: { end: 2, courant: 1 }
lines:
  axis: { from: [0, 0], to: [0.4, 0], points: 401 } # The air was found to stop at 0.1125 and 0.2167
