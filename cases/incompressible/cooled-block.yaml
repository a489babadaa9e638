# Water that cools a heated copper block, and carries a dye past it
physics: incompressible
mesh:
  box: { size: [0.06, 0.01], cells: [240, 60] }
  zones: { block: { where: 0.015 < x && x < 0.025 && y < 0.004 } }
material: { density: 998, viscosity: 0.001, conductivity: 0.6, specificHeat: 4180 }
zones:
  block: { solid: { conductivity: 400 }, heatSource: 5e6 }
scalars:
  dye: { diffusivity: 1e-8 }
boundaries:
  xmin: { massInflow: 0.05, temperature: 293, scalars: { dye: { value: y < 0.005 } } }
  xmax: { pressure: 0 }
  'y*': wall
probes: { block: [0.02, 0.002] }
