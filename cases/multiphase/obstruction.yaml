# Air and water pass a plate, and the air gathers in its wake (Oliveira and Issa 2003).
# They give no size for the bubbles. These form a pocket of air, where theirs stay below a fraction of 0.74.
physics: multiphase
mesh:
  blocks:
    vertices:
      a0: [-0.25, 0]
      a1: [-0.25, 0.01]
      a2: [-0.25, 0.05]
      b0: [0, 0]
      b1: [0, 0.01]
      b2: [0, 0.05]
      c0: [0.002, 0]
      c1: [0.002, 0.01]
      c2: [0.002, 0.05]
      d0: [0.502, 0]
      d1: [0.502, 0.01]
      d2: [0.502, 0.05]
    blocks:
      - { corners: [a0, b0, b1, a1], cells: [34, 12], grading: [0.018, 0.4] }
      - { corners: [a1, b1, b2, a2], cells: [34, 30], grading: [0.018, { firstCell: 0.0005 }] }
      - { corners: [b1, c1, c2, b2], cells: [4, 30], grading: [1, { firstCell: 0.0005 }] }
      - { corners: [c0, d0, d1, c1], cells: [42, 12], grading: [{ firstCell: 0.0005 }, 0.4] }
      - {
          corners: [c1, d1, d2, c2],
          cells: [42, 30],
          grading: [{ firstCell: 0.0005 }, { firstCell: 0.0005 }],
        }
    patches:
      inlet: [[a0, a1], [a1, a2]]
      outlet: [[d0, d1], [d1, d2]]
      middle: [[a0, b0], [c0, d0]]
phases:
  water: { density: 1000, viscosity: 1e-3 }
  air: { density: 1.2, viscosity: 1.8e-5, diameter: 2e-3 }
pairs:
  air in water: { drag: schillerNaumann, virtualMass: 0.5 }
turbulence: { model: kEpsilon }
initial:
  fractions: { air: 0.4 }
boundaries:
  inlet: { velocity: [2, 0], phases: { air: { velocity: [2.2, 0], fraction: 0.4 } } }
  outlet: { pressure: 0 }
  middle: symmetry
  '*': wall
time: { end: 0.6, courant: 1 }
lines:
  wake: { from: [0.002, 0], to: [0.2, 0], points: 199 }
