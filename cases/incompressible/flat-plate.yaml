# A turbulent boundary layer, from NASA's Turbulence Modeling Resource
physics: incompressible
mesh:
  blocks:
    vertices: { a: [-0.333333, 0], b: [0, 0], c: [2, 0], A: [-0.333333, 1], B: [0, 1], C: [2, 1] }
    blocks:
      - {
          corners: [b, a, A, B],
          cells: [24, 96],
          grading: [{ firstCell: 0.002 }, { firstCell: 2e-6 }],
        }
      - {
          corners: [b, c, C, B],
          cells: [112, 96],
          grading: [{ firstCell: 0.002 }, { firstCell: 2e-6 }],
        }
    patches:
      inlet: [[a, A]]
      outlet: [[c, C], [A, B], [B, C]]
      approach: [[a, b]]
      plate: [[b, c]]
material: { density: 1, viscosity: 2e-7 }
turbulence: { model: kOmegaSST }
boundaries:
  inlet: { velocity: [1, 0], turbulence: { turbulentEnergy: 2.25e-7, specificDissipation: 125 } }
  outlet: { pressure: 0 }
  approach: symmetry
  '*': wall
probes: { sublayer: [0.97008, 1e-6] } # The friction coefficient is 0.4 times its speed, about 0.00272
lines:
  layer: { from: [0.97008, 0], to: [0.97008, 0.03] }
