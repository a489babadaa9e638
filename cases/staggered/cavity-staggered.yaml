# A lid-driven cavity at Re 1000, on a staggered grid
# From Bocchietti (2024). Try --set solver.algorithm=scgs.
physics: staggered
mesh:
  box: { size: [1, 1], cells: [80, 80] }
material: { density: 1, viscosity: 0.001 }
boundaries:
  ymax: { velocity: [1, 0] }
  xmin: wall
  xmax: wall
  ymin: wall
schemes: { convection: quick, diffusion: secondOrder }
solver: { algorithm: simple, tolerance: 1e-5 }
probes: { centre: [0.5, 0.5] }
lines:
  vertical: { from: [0.5, 0], to: [0.5, 1] }
  horizontal: { from: [0, 0.5], to: [1, 0.5] }
