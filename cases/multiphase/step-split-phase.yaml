# Drops enter the flow over a step as two phases, which add up to one (Ferreira 2019)
physics: multiphase
mesh:
  blocks:
    vertices:
      a: [0, 0.005]
      b: [0.01, 0.005]
      c: [0.11, 0.005]
      A: [0, 0.01]
      B: [0.01, 0.01]
      C: [0.11, 0.01]
      foot: [0.01, 0]
      end: [0.11, 0]
    blocks:
      - { corners: [a, b, B, A], cells: [20, 10] }
      - { corners: [b, c, C, B], cells: [200, 10] }
      - { corners: [foot, end, c, b], cells: [200, 10] }
    patches:
      inlet: [[a, A]]
      outlet: [[end, c], [c, C]]
phases:
  oil: { density: 900, viscosity: 0.009 }
  drops: { density: 1000, viscosity: 0.01, diameter: 1e-3 }
  more: { density: 1000, viscosity: 0.01, diameter: 1e-3 }
pairs:
  drops in oil: { drag: schillerNaumann }
  more in oil: { drag: schillerNaumann }
boundaries:
  inlet:
    velocity: [1.2e5 * (y - 0.005) * (0.01 - y), 0]
    phases: { drops: { fraction: 0.05 }, more: { fraction: 0.05 } }
  outlet: { pressure: 0 }
  '*': wall
time: { end: 0.4, step: 2.5e-4 } # A Courant number of 0.4
solver: { tolerance: 1e-5 }
output: { every: 0.1 }
