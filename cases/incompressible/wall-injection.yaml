# A pipe that fluid joins all along its length, from Date (2003)
physics: incompressible
mesh: { box: { size: [1], cells: [80] } }
material: { density: 1, viscosity: 1e-9 }
massSource: 1
boundaries:
  xmin: wall
  xmax: { pressure: 0 }
exact: { velocity: [x], pressure: 1 - x^2 }
