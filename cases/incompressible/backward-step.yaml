# The step of Driver and Seegmiller (1985) at Re 36,000
# Lengths are in step heights. They found reattachment at x = 6.26.
physics: incompressible
mesh:
  blocks:
    vertices:
      a2: [-130, 1]
      a3: [-130, 5]
      a4: [-130, 9]
      b2: [-110, 1]
      b3: [-110, 5]
      b4: [-110, 9]
      c0: [0, 0]
      c1: [0, 0.5]
      c2: [0, 1]
      c3: [0, 5]
      c4: [0, 9]
      d0: [10, 0]
      d1: [10, 0.5]
      d2: [10, 1]
      d3: [10, 5]
      d4: [10, 9]
      e0: [50, 0]
      e1: [50, 0.5]
      e2: [50, 1]
      e3: [50, 5]
      e4: [50, 9]
    blocks:
      - { corners: [a2, b2, b3, a3], cells: [6, 40], grading: [0.2, 900] }
      - { corners: [a3, b3, b4, a4], cells: [6, 36], grading: [0.2, 0.002] }
      - { corners: [b2, c2, c3, b3], cells: [56, 40], grading: [0.002, 900] }
      - { corners: [b3, c3, c4, b4], cells: [56, 36], grading: [0.002, 0.002] }
      - { corners: [c0, d0, d1, c1], cells: [90, 24], grading: [12, 100] }
      - { corners: [c1, d1, d2, c2], cells: [90, 24], grading: [12, 0.01] }
      - { corners: [c2, d2, d3, c3], cells: [90, 40], grading: [12, 900] }
      - { corners: [c3, d3, d4, c4], cells: [90, 36], grading: [12, 0.002] }
      - { corners: [d0, e0, e1, d1], cells: [30, 24], grading: [12, 100] }
      - { corners: [d1, e1, e2, d2], cells: [30, 24], grading: [12, 0.01] }
      - { corners: [d2, e2, e3, d3], cells: [30, 40], grading: [12, 900] }
      - { corners: [d3, e3, e4, d4], cells: [30, 36], grading: [12, 0.002] }
    patches:
      inlet: [[a2, a3], [a3, a4]]
      approach: [[a2, b2], [a4, b4]]
      outlet: [[e0, e1], [e1, e2], [e2, e3], [e3, e4]]
material: { density: 1, viscosity: 1 / 36000 }
turbulence: { model: kOmegaSST }
boundaries:
  inlet: { velocity: [0.945, 0], turbulence: { intensity: 0.00061, viscosityRatio: 0.009 } }
  outlet: { pressure: 0 }
  approach: symmetry
  '*': wall
probes: { reference: [-4, 5] } # The speed here is 1
lines:
  floor: { from: [0, 0.001], to: [10, 0.001], points: 501 }
