# Gas carries catalyst up a pipe 7.2 m long (Liu and Wang), as a body of revolution
physics: multiphase
mesh:
  box: { size: [7.2, 0.045], cells: [360, 16] }
  axisymmetric: true
phases:
  gas: { density: 1.2, viscosity: 1.8e-5 }
  solids: { density: 2650, diameter: 1e-4, granular: true }
pairs:
  solids in gas: { drag: wenYu } # Give "correction" a table to allow for clusters.
granular: { packingLimit: 0.63, restitution: 0.95 }
gravity: [-9.81, 0]
initial: { fractions: { solids: 0.055 } }
boundaries:
  xmin: { phases: { gas: { superficialVelocity: 4 }, solids: { massFlux: 138.5 } } }
  xmax: { pressure: 0 }
  ymax: { phases: { solids: slip } }
time: { end: 60, courant: 0.5, scheme: implicitEuler }
averages: { from: 40, layers: 360 }
output: { every: 1, inventory: true }
