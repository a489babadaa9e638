# The Taylor-Green vortex, decaying as a uniform stream carries it along
physics: incompressible
mesh:
  box: { size: [2, 2], cells: [64, 64] }
  periodic: [[xmin, xmax], [ymin, ymax]]
material: { density: 1, viscosity: 0.02 }
initial: &vortex
  velocity:
    - 1 - cos(pi * (x - t)) * sin(pi * y) * exp(-0.04 * pi^2 * t)
    - sin(pi * (x - t)) * cos(pi * y) * exp(-0.04 * pi^2 * t)
  pressure: -(cos(2 * pi * (x - t)) + cos(2 * pi * y)) / 4 * exp(-0.08 * pi^2 * t)
time: { end: 1, step: 0.01 }
output: { every: 0.1 }
exact: *vortex
