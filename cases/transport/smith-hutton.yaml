# A sharp profile carried round a bend, with a little diffusion
# From Smith and Hutton (1982). The diffusivities 0.1, 1e-3 and 1e-6 have published outlet profiles.
physics: transport
mesh:
  blocks:
    vertices: [[-1, 0], [0, 0], [1, 0], [1, 1], [0, 1], [-1, 1]]
    blocks:
      - { corners: [0, 1, 4, 5], cells: [100, 100] }
      - { corners: [1, 2, 3, 4], cells: [100, 100] }
    patches:
      inlet: [[0, 1]]
      outlet: [[1, 2]]
      walls: [[2, 3], [3, 4], [4, 5], [5, 0]]
velocity: [2*y*(1 - x^2), -2*x*(1 - y^2)]
diffusivity: 1e-3
boundaries:
  inlet: { value: 1 + tanh(10*(2*x + 1)) }
  outlet: zeroGradient
  walls: { value: 1 - tanh(10) }
lines:
  outlet: { from: [0.1, 0], to: [0.9, 0], points: 9 }
