# A porous plug between two walls at Re 1 and Da 1e-3, after Nordlund (2014)
physics: incompressible
mesh:
  box: { size: [8, 1], cells: [160, 40] }
  zones: { plug: { where: 3 < x && x < 5 } }
material: { density: 1, viscosity: 1 }
zones:
  plug: { porous: { porosity: 0.7, permeability: 1e-3 } }
boundaries:
  xmin: { velocity: [6 * y * (1 - y), 0] }
  xmax: { pressure: 0 }
  'y*': wall
probes: { middle: [4, 0.5] } # 1.0818 m/s
lines:
  axis: { from: [0.025, 0.4875], to: [7.975, 0.4875], points: 160 }
