# A lid-driven cube at Re 400, on 262,144 cells
physics: incompressible
mesh: { box: { size: [1, 1, 1], cells: [64, 64, 64] } }
material: { density: 1, viscosity: 0.0025 }
boundaries:
  ymax: { velocity: [1, 0, 0] }
  '*': wall
