# The asymmetric slab on cells that shrink geometrically towards the hot end
# From Nance (2020), "Iterative Solvers for the Heat Conduction Equation".
physics: conduction
mesh:
  box: { size: [1], cells: [20], grading: [{ firstCell: 0.1 }] }
material: { density: 1, specificHeat: 1, conductivity: 1 }
initial: { temperature: 2 }
boundaries:
  xmin: { temperature: 1 }
  xmax: { temperature: 5 }
time: { end: 0.24, step: 0.00025, scheme: crankNicolson, dampedStart: false }
output: { every: 0.02 }
probes: { centre: [0.5] }
# Enough terms for t >= 0.02.
exact: >-
  1 + 4*x
  + sum(n, 1, 6, 4/((2*n-1)*pi) * sin((2*n-1)*pi*x) * exp(-((2*n-1)*pi)^2*t))
  - 4 * sum(n, 1, 12, 2*(-1)^(n+1)/(n*pi) * sin(n*pi*x) * exp(-(n*pi)^2*t))
