# Air at Re 100,000 in a pipe of 0.1 m, whose wall is heated evenly
physics: incompressible
mesh:
  box: { size: [10, 0.05], cells: [100, 20] }
  axisymmetric: true
material: { density: 1.2, viscosity: 1.8e-5, specificHeat: 1005, conductivity: 0.025479 }
turbulence: { model: kOmegaSST }
boundaries:
  xmin: { velocity: [15, 0], temperature: 300 }
  xmax: { pressure: 0 }
  ymax: { heatFlux: 500 }
# Colebrook's friction factor of 0.018 gives 48.6 Pa between these, and Gnielinski's Nu of 180 a wall 10.9 K above the bulk.
probes: { upstream: [7, 0], downstream: [9, 0], wall: [9, 0.05] }
