# A wave carried along a periodic strip as it diffuses.
physics: transport
mesh: { box: { size: [1, 0.1], cells: [32, 2] }, periodic: [[xmin, xmax]] }
velocity: [1, 0]
diffusivity: 0.02
initial: { scalar: sin(2*pi*x) }
boundaries: { 'y*': zeroGradient }
time: { end: 0.5, step: 0.005 }
output: { every: 0.1 }
exact: sin(2*pi*(x - t)) * exp(-0.08*pi^2*t)
