# A decaying vortex, with a temperature and a dye that are constant along its streamlines.
physics: incompressible
mesh: { box: { size: [1, 1], cells: [12, 12] } }
material: { density: 1, viscosity: 0.05, conductivity: 0.05, specificHeat: 1 }
scalars: { dye: { diffusivity: 0.05, initial: sin(pi*x) * sin(pi*y) } }
initial:
  velocity: [sin(pi*x) * cos(pi*y), -cos(pi*x) * sin(pi*y)]
  temperature: 300 + sin(pi*x) * sin(pi*y)
boundaries: { '*': { kind: slip, temperature: 300, scalars: { dye: { value: 0 } } } }
time: { end: 0.5, step: 0.005 }
output: { every: 0.1 }
exact:
  velocity:
    - sin(pi*x) * cos(pi*y) * exp(-0.1*pi^2*t)
    - -cos(pi*x) * sin(pi*y) * exp(-0.1*pi^2*t)
  temperature: 300 + sin(pi*x) * sin(pi*y) * exp(-0.1*pi^2*t)
