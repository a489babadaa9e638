# The first second of the cavity at Re 1000, after its lid starts to move
physics: incompressible
mesh: { box: { size: [1, 1], cells: [256, 256] } }
material: { density: 1, viscosity: 0.001 }
boundaries:
  ymax: { velocity: [1, 0] }
  '*': wall
time: { end: 1, step: 0.002 }
