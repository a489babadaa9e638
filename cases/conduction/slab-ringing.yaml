# Crank-Nicolson ringing after a sudden change, when steps are long and undamped
# From Nance (2020), "Iterative Solvers for the Heat Conduction Equation".
# Run it again with --set time.dampedStart=true to see the cure.
physics: conduction
mesh:
  box: { size: [1], cells: [100] }
material: { density: 1, specificHeat: 1, conductivity: 1 }
initial: { temperature: 2 }
boundaries:
  xmin: { temperature: 1 }
  xmax: { temperature: 5 }
time: { end: 0.048, step: 0.002, scheme: crankNicolson, dampedStart: false }
output: { every: 0.016 }
probes: { besideHotEnd: [0.995] }
# Enough terms for t >= 0.016.
exact: >-
  1 + 4*x
  + sum(n, 1, 6, 4/((2*n-1)*pi) * sin((2*n-1)*pi*x) * exp(-((2*n-1)*pi)^2*t))
  - 4 * sum(n, 1, 12, 2*(-1)^(n+1)/(n*pi) * sin(n*pi*x) * exp(-(n*pi)^2*t))
