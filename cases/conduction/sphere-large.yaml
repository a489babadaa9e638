# The heated sphere on 984,256 cells, for timing
# From Nance (2020), "Finite Volume Solution of the Heat Conduction Equation:
# An Application in 3D".
physics: conduction
mesh:
  sphere: { radius: 1, cells: 52 } # 7 blocks of 52³ cells
material: { density: 1, specificHeat: 1, conductivity: 1 }
initial: { temperature: 1 }
boundaries:
  surface: { temperature: 10 }
time: { end: 0.08, step: 0.001, scheme: bdf2 }
