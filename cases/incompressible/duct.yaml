# Developed flow in a square duct, from one periodic slice of it
physics: incompressible
mesh:
  box: { size: [0.25, 1, 1], cells: [4, 32, 32], origin: [0, -0.5, -0.5] }
  periodic: [[xmin, xmax]]
material: { density: 1, viscosity: 1 }
bodyForce: [1, 0, 0]
boundaries: { '*': wall }
probes: { centre: [0.125, 0, 0] }
exact:
  velocity:
    - >-
      (0.25 - y^2) / 2 - 4 / pi^3 * sum(n, 0, 30, (-1)^n / (2*n + 1)^3 *
      cos((2*n + 1) * pi * y) * cosh((2*n + 1) * pi * z) / cosh((2*n + 1) * pi / 2))
    - 0
    - 0
