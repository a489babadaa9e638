# A step carried across the grid at 45°, which shows what a convection scheme smears
# From Moukalled et al. (2016), chapter 11. Try --set schemes.convection=upwind, or quick.
physics: transport
mesh:
  box: { size: [1, 1], cells: [21, 21] }
velocity: [1, 1]
boundaries:
  xmin: { value: 1 }
  ymin: { value: 0 }
  xmax: zeroGradient
  ymax: zeroGradient
lines:
  middle: { from: [0.5, 0], to: [0.5, 1], points: 22 }
exact: (1 + sign(y - x))/2
