# A slab heated equally at both ends, with explicit Euler steps
# From Nance (2020), "Finite Volume Solution of the Heat Conduction Equation:
# An Application in 3D". The step is our choice.
physics: conduction
mesh:
  box: { size: [1], cells: [20] }
material: { density: 1, specificHeat: 1, conductivity: 1 }
initial: { temperature: 1 }
boundaries:
  xmin: { temperature: 10 }
  xmax: { temperature: 10 }
time: { end: 0.2, step: 0.0005, scheme: explicitEuler }
output: { every: 0.02 }
probes: { quarter: [0.25], centre: [0.5] }
# Enough terms for t >= 0.02.
exact: 10 - 9 * sum(n, 1, 6, 4/((2*n-1)*pi) * sin((2*n-1)*pi*x) * exp(-((2*n-1)*pi)^2*t))
