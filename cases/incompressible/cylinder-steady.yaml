# A cylinder in a channel at Re 20: case 2D-1 of Schäfer and Turek (1996)
physics: incompressible
mesh:
  blocks:
    vertices:
      a: [0.164644661, 0.164644661]
      b: [0.235355339, 0.164644661]
      c: [0.235355339, 0.235355339]
      d: [0.164644661, 0.235355339]
      A: [0, 0]
      B: [0.41, 0]
      C: [0.41, 0.41]
      D: [0, 0.41]
      E: [2.2, 0]
      F: [2.2, 0.41]
    blocks:
      - { corners: [a, A, B, b], cells: [40, 40], grading: [8, 1] }
      - { corners: [b, B, C, c], cells: [40, 40], grading: [8, 1] }
      - { corners: [c, C, D, d], cells: [40, 40], grading: [8, 1] }
      - { corners: [d, D, A, a], cells: [40, 40], grading: [8, 1] }
      - { corners: [B, E, F, C], cells: [90, 40], grading: [4, 1] }
    edges:
      - { between: [a, b], centre: [0.2, 0.2] }
      - { between: [b, c], centre: [0.2, 0.2] }
      - { between: [c, d], centre: [0.2, 0.2] }
      - { between: [d, a], centre: [0.2, 0.2] }
    patches:
      cylinder: [[a, b], [b, c], [c, d], [d, a]]
      inlet: [[A, D]]
      outlet: [[E, F]]
      walls: [[A, B], [B, E], [D, C], [C, F]]
material: { density: 1, viscosity: 0.001 }
boundaries:
  inlet: { velocity: [4 * 0.3 * y * (0.41 - y) / 0.41^2, 0] }
  outlet: { pressure: 0 }
  '*': wall
reference: { velocity: 0.2, area: 0.1 } # Drag 5.5795, lift 0.01062
probes: { front: [0.15, 0.2], back: [0.25, 0.2] } # 0.11752 Pa apart
