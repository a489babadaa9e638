# The heated cube with explicit Heun steps
# From Nance (2020), "Finite Volume Solution of the Heat Conduction Equation:
# An Application in 3D". The step is our choice.
physics: conduction
mesh:
  box: { size: [1, 1, 1], cells: [20, 20, 20] }
material: { density: 1, specificHeat: 1, conductivity: 1 }
initial: { temperature: 1 }
boundaries:
  xmin: { temperature: 10 }
  xmax: { temperature: 10 }
  ymin: { temperature: 10 }
  ymax: { temperature: 10 }
  zmin: { temperature: 10 }
  zmax: { temperature: 10 }
time: { end: 0.02, step: 0.0001, scheme: heun }
output: { every: 0.01 }
probes: { centre: [0.5, 0.5, 0.5] }
# A product of three slabs, with enough terms for t >= 0.01.
exact: >-
  10 - 9
  * sum(n, 1, 8, 4/((2*n-1)*pi) * sin((2*n-1)*pi*x) * exp(-((2*n-1)*pi)^2*t))
  * sum(n, 1, 8, 4/((2*n-1)*pi) * sin((2*n-1)*pi*y) * exp(-((2*n-1)*pi)^2*t))
  * sum(n, 1, 8, 4/((2*n-1)*pi) * sin((2*n-1)*pi*z) * exp(-((2*n-1)*pi)^2*t))
