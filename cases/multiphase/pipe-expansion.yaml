# Bubbles rise through a sudden expansion of a pipe (Oliveira and Issa 2003)
physics: multiphase
mesh:
  blocks:
    vertices:
      a0: [-0.025, 0]
      a1: [-0.025, 0.025]
      b0: [0, 0]
      b1: [0, 0.025]
      b2: [0, 0.05]
      c0: [0.35, 0]
      c1: [0.35, 0.025]
      c2: [0.35, 0.05]
      d0: [1.35, 0]
      d1: [1.35, 0.025]
      d2: [1.35, 0.05]
    blocks:
      - { corners: [a0, b0, b1, a1], cells: [10, 10], grading: [1, 1] }
      - { corners: [b0, c0, c1, b1], cells: [75, 10], grading: [3.15, 1] }
      - { corners: [b1, c1, c2, b2], cells: [75, 10], grading: [3.15, 1] }
      - { corners: [c0, d0, d1, c1], cells: [30, 10], grading: [9, 1] }
      - { corners: [c1, d1, d2, c2], cells: [30, 10], grading: [9, 1] }
    patches: { inlet: [[a0, a1]], outlet: [[d0, d1], [d1, d2]] }
  axisymmetric: true
phases:
  water: { density: 1000, viscosity: 1e-3 }
  air: { density: 1.2, viscosity: 1.8e-5, diameter: 2e-3 }
pairs:
  air in water: { drag: schillerNaumann, virtualMass: 0.5 }
turbulence: { model: kEpsilon }
gravity: [-9.8, 0]
initial: { fractions: { air: 0.05 } }
boundaries:
  inlet: { velocity: [2.449 * (1 - y / 0.025)^(1 / 7), 0], phases: { air: { fraction: 0.05 } } }
  outlet: { pressure: 0 }
  '*': wall
lines:
  across: { from: [0.07, 0], to: [0.07, 0.05] }
