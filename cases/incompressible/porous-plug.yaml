# Uniform flow through a porous plug at Re 1000 and Da 1e-7, after Nordlund (2014)
physics: incompressible
mesh:
  box: { size: [8, 1], cells: [80, 10] }
  zones: { plug: { where: 3 < x && x < 5 } }
material: { density: 1, viscosity: 0.001 }
zones:
  plug: { porous: { porosity: 0.7, permeability: 1e-7, forchheimer: 0.243975 } }
boundaries:
  xmin: { velocity: [1, 0] }
  xmax: { pressure: 0 }
  'y*': slip
probes: { inlet: [0, 0.5] } # 21,543 Pa
exact: { velocity: [1, 0] }
