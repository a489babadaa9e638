# Turbulence dies away in a fluid at rest
# k = (1 + 0.92 t)^(−1/0.92), which is 0.0801116 at the end.
physics: incompressible
mesh: { box: { size: [1, 1], cells: [4, 4] } }
material: { density: 1, viscosity: 1e-5 }
turbulence: { model: kEpsilon }
initial: { turbulence: { turbulentEnergy: 1, dissipation: 1 } }
boundaries: { '*': slip }
time: { end: 10, step: 0.02 }
