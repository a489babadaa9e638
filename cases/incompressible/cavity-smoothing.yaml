# The cavity at Re 100 by SIMPLE, with the smoothing pressure correction of Date (2003)
physics: incompressible
mesh: { box: { size: [1, 1], cells: [41, 41] } }
material: { density: 1, viscosity: 0.01 }
boundaries:
  ymax: { velocity: [1, 0] }
  '*': wall
schemes: { convection: central, interpolation: smoothing }
solver:
  algorithm: simple
  relaxation: { velocity: 0.5, pressure: 0.5 }
  tolerance: 1e-5
lines:
  vertical: { from: [0.5, 0], to: [0.5, 1], points: 83 }
