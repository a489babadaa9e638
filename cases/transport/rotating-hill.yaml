# A Gaussian hill that spreads while the flow turns it once round the origin
physics: transport
mesh:
  box: { origin: [-1, -1], size: [2, 2], cells: [100, 100] }
velocity: [-2*pi*y, 2*pi*x]
diffusivity: 1e-3
initial: { scalar: exp(-((x - 0.5)^2 + y^2)/0.02) }
boundaries:
  '*': { backflow: 0 }
time: { end: 1, step: 0.002 }
output: { every: 0.125 }
probes: { start: [0.5, 0] }
exact: >-
  0.02/(0.02 + 4e-3*t)
  * exp(-((x - 0.5*cos(2*pi*t))^2 + (y - 0.5*sin(2*pi*t))^2)/(0.02 + 4e-3*t))
