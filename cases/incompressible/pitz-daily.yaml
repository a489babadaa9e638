# The step and nozzle of Pitz and Daily (1983)
# It has as many cells as OpenFOAM's tutorial. The flow reattaches after about 8 step heights.
physics: incompressible
mesh:
  blocks:
    vertices:
      a2: [-20.6, 0]
      a3: [-20.6, 5.1]
      a4: [-20.6, 15.2]
      a5: [-20.6, 25.4]
      b0: [0, -25.4]
      b1: [0, -8.5]
      b2: [0, 0]
      b3: [0, 5.1]
      b4: [0, 15.2]
      b5: [0, 25.4]
      c0: [206, -25.4]
      c1: [206, -8.5]
      c2: [206, 0]
      c3: [206, 5.1]
      c4: [206, 15.2]
      c5: [206, 25.4]
      d0: [290, -16.6]
      d1: [290, -5.6]
      d2: [290, 0]
      d3: [290, 3.3]
      d4: [290, 9.9]
      d5: [290, 16.6]
    blocks:
      - { corners: [a2, b2, b3, a3], cells: [18, 11], grading: [0.5, 2] }
      - { corners: [a3, b3, b4, a4], cells: [18, 8], grading: [0.5, 4] }
      - { corners: [a4, b4, b5, a5], cells: [18, 11], grading: [0.5, 0.25] }
      - { corners: [b0, c0, c1, b1], cells: [180, 15], grading: [4, 1] }
      - { corners: [b1, c1, c2, b2], cells: [180, 12], grading: [4, 0.3] }
      - { corners: [b2, c2, c3, b3], cells: [180, 11], grading: [4, 2] }
      - { corners: [b3, c3, c4, b4], cells: [180, 8], grading: [4, 4] }
      - { corners: [b4, c4, c5, b5], cells: [180, 11], grading: [4, 0.25] }
      - { corners: [c0, d0, d1, c1], cells: [25, 15], grading: [2.5, 1] }
      - { corners: [c1, d1, d2, c2], cells: [25, 12], grading: [2.5, 0.3] }
      - { corners: [c2, d2, d3, c3], cells: [25, 11], grading: [2.5, 2] }
      - { corners: [c3, d3, d4, c4], cells: [25, 8], grading: [2.5, 4] }
      - { corners: [c4, d4, d5, c5], cells: [25, 11], grading: [2.5, 0.25] }
    patches:
      inlet: [[a2, a3], [a3, a4], [a4, a5]]
      outlet: [[d0, d1], [d1, d2], [d2, d3], [d3, d4], [d4, d5]]
  scale: 0.001
material: { density: 1, viscosity: 1e-5 }
turbulence: { model: kOmegaSST }
boundaries:
  inlet: { velocity: [10, 0], turbulence: { intensity: 0.05, lengthScale: 0.00254 } }
  outlet: { pressure: 0 }
  '*': wall
lines:
  floor: { from: [0, -0.0248], to: [0.211, -0.0248], points: 423 }
