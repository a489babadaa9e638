# Air with glass beads falls over a step (Bartholomew 2017, after Fessler and Eaton 1999)
physics: multiphase
mesh:
  blocks:
    vertices:
      a1: [-2.6, 0.0267]
      a2: [-2.6, 0.0667]
      b0: [0, 0]
      b1: [0, 0.0267]
      b2: [0, 0.0667]
      c0: [0.9078, 0]
      c1: [0.9078, 0.0267]
      c2: [0.9078, 0.0667]
    blocks:
      - { corners: [a1, b1, b2, a2], cells: [60, 16], grading: [0.03, 1] }
      - { corners: [b0, c0, c1, b1], cells: [90, 12], grading: [8, 1] }
      - { corners: [b1, c1, c2, b2], cells: [90, 16], grading: [8, 1] }
    patches: { inlet: [[a1, a2]], outlet: [[c0, c1], [c1, c2]] }
phases:
  air: { density: 1.19, viscosity: 1.81e-5 }
  beads: { density: 2500, diameter: 150e-6, granular: true }
pairs:
  beads in air: { drag: wenYu }
granular: { packingLimit: 0.63, restitution: 0.9 }
turbulence: { model: kEpsilon, covariance: bartholomew }
gravity: [9.81, 0]
initial:
  fractions: { beads: 'y > 0.0267 ? 1.71e-4 : 1e-5' }
  velocities: { air: [9.3, 0], beads: [10.32, 0] }
  granularTemperature: 0.01
boundaries:
  inlet:
    velocity: [9.3, 0]
    turbulence: { intensity: 0.01, lengthScale: 0.00033 } # The paper's k^1.5/ε is 0.002
    phases: { beads: { velocity: [10.32, 0], fraction: 1.71e-4 } }
  outlet: { pressure: 0 }
  '*': { kind: wall, phases: { beads: slip } }
probes: { step: [0, 0.0467] }
lines:
  floor: { from: [0, 0.001], to: [0.4, 0.001], points: 401 }
