# The cavity of Bartholomew (2017), whose three still walls let the fluid slip
physics: incompressible
mesh: { box: { size: [1, 1], cells: [50, 50] } }
material: { density: 1, viscosity: 0.001 }
boundaries:
  ymax: { velocity: [1, 0] }
  '*': slip
probes: { side: [0, 0.5], centre: [0.5, 0.5] }
lines:
  vertical: { from: [0.5, 0], to: [0.5, 1] }
  horizontal: { from: [0, 0.5], to: [1, 0.5] }
