# A cold sphere whose surface is suddenly heated, on 56,000 cells
# From Nance (2020), "Finite Volume Solution of the Heat Conduction Equation:
# An Application in 3D".
physics: conduction
mesh:
  sphere: { radius: 1, cells: 20 } # 7 blocks of 20³ cells
material: { density: 1, specificHeat: 1, conductivity: 1 }
initial: { temperature: 1 }
boundaries:
  surface: { temperature: 10 }
time: { end: 0.26, step: 0.001, scheme: bdf2 }
output: { every: 0.02 }
probes:
  centre: [0, 0, 0]
  halfRadius: [0.5, 0, 0]
  threeQuarterRadius: [0.75, 0, 0]
# Enough terms for t >= 0.02.
exact: 10 + 18 * sum(n, 1, 10, (-1)^n * sinc(n*pi*r) * exp(-(n*pi)^2*t))
