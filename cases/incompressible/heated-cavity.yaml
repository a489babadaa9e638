# The heated square of de Vahl Davis (1983), at Ra 1e6
# Gravity is Ra times the Prandtl number, 0.71.
physics: incompressible
mesh: { box: { size: [1, 1], cells: [128, 128] } }
material:
  density: 1
  viscosity: 0.71
  conductivity: 1
  specificHeat: 1
  expansion: 1
  referenceTemperature: 0.5
gravity: [0, -710000]
boundaries:
  xmin: { temperature: 1 }
  xmax: { temperature: 0 }
  '*': wall
reference: { length: 1, temperatureDifference: 1 } # The mean Nusselt number is 8.8.
lines:
  vertical: { from: [0.5, 0], to: [0.5, 1], points: 257 }
  horizontal: { from: [0, 0.5], to: [1, 0.5], points: 257 }
