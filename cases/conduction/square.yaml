# A square whose edges are held at a temperature that varies along them
# From Nance (2020), "Iterative Solvers for the Heat Conduction Equation".
physics: conduction
mesh:
  box: { size: [1, 1], cells: [20, 20] }
material: { density: 1, specificHeat: 1, conductivity: 1 }
initial: { temperature: 0.5 }
boundaries:
  xmin: { temperature: 1 + x + 2*y }
  xmax: { temperature: 1 + x + 2*y }
  ymin: { temperature: 1 + x + 2*y }
  ymax: { temperature: 1 + x + 2*y }
time: { end: 0.14, step: 0.0025, scheme: crankNicolson, dampedStart: false }
output: { every: 0.01 }
probes: { centre: [0.5, 0.5] }
# The steady plane plus products of the slab's series, with enough terms for t >= 0.01.
exact: >-
  1 + x + 2*y
  - sum(n, 1, 8, 4/((2*n-1)*pi) * sin((2*n-1)*pi*y) * exp(-((2*n-1)*pi)^2*t))
  * (0.5 * sum(n, 1, 8, 4/((2*n-1)*pi) * sin((2*n-1)*pi*x) * exp(-((2*n-1)*pi)^2*t))
  + sum(n, 1, 16, 2*(-1)^(n+1)/(n*pi) * sin(n*pi*x) * exp(-(n*pi)^2*t)))
  - 2 * sum(n, 1, 8, 4/((2*n-1)*pi) * sin((2*n-1)*pi*x) * exp(-((2*n-1)*pi)^2*t))
  * sum(n, 1, 16, 2*(-1)^(n+1)/(n*pi) * sin(n*pi*y) * exp(-(n*pi)^2*t))
