# The lid-driven cavity at Re 1000, on cells that are skewed by up to 45°
physics: incompressible
mesh:
  blocks:
    vertices:
      southWest: [0, 0]
      south: [0.3, 0]
      southEast: [1, 0]
      west: [0, 0.3]
      centre: [0.5, 0.5]
      east: [1, 0.7]
      northWest: [0, 1]
      north: [0.7, 1]
      northEast: [1, 1]
    blocks:
      - { corners: [southWest, south, centre, west], cells: [64, 64] }
      - { corners: [south, southEast, east, centre], cells: [64, 64] }
      - { corners: [west, centre, north, northWest], cells: [64, 64] }
      - { corners: [centre, east, northEast, north], cells: [64, 64] }
    patches:
      lid: [[northWest, north], [north, northEast]]
material: { density: 1, viscosity: 0.001 }
boundaries:
  lid: { velocity: [1, 0] }
  '*': wall
lines:
  vertical: { from: [0.5, 0], to: [0.5, 1] }
  horizontal: { from: [0, 0.5], to: [1, 0.5] }
