# Flow along a porous layer at Da 1e-2, after Beavers and Joseph, and Nordlund (2014)
physics: incompressible
mesh:
  box: { size: [8, 2], cells: [16, 160], origin: [0, -1] }
  zones: { bed: { where: y < 0 } }
material: { density: 1, viscosity: 1 }
zones:
  bed: { porous: { porosity: 0.7, permeability: 1e-2 } }
boundaries:
  xmin: { pressure: 80 }
  xmax: { pressure: 0 }
  'y*': wall
lines:
  across: { from: [4, -0.99375], to: [4, 0.99375], points: 160 }
