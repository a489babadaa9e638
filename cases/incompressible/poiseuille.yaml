# Developed flow between two plates, whose pressure falls by 12 Pa a metre
physics: incompressible
mesh: { box: { size: [5, 1], cells: [50, 20] } }
material: { density: 1, viscosity: 1 }
boundaries:
  xmin: { velocity: [6 * y * (1 - y), 0] }
  xmax: developed
  'y*': wall
probes: { upstream: [3, 0.5], downstream: [4, 0.5] }
exact: { velocity: [6 * y * (1 - y), 0], pressure: 12 * (2.5 - x) }
