# Two identical phases flow over a step at Re 500, just as one fluid does (Ferreira 2019)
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
  water: { density: 1000, viscosity: 0.01, diameter: 1e-3 }
  twin: { density: 1000, viscosity: 0.01, diameter: 1e-3 }
pairs:
  twin and water: { drag: schillerNaumann }
initial: { fractions: { twin: 0.2 } }
boundaries:
  inlet:
    velocity: [1.2e5 * (y - 0.005) * (0.01 - y), 0]
    phases: { twin: { fraction: 0.2 } }
  outlet: { pressure: 0, phases: { twin: { fraction: 0.2 } } }
  '*': wall
time: { end: 16, step: 0.04, scheme: implicitEuler } # Long steps, to the steady flow.
schemes: { convection: central }
solver: { algorithm: coupled, tolerance: 0.01 }
lines:
  across: { from: [0.045, 0], to: [0.045, 0.01] }
  along: { from: [0, 0.0075], to: [0.11, 0.0075] }
