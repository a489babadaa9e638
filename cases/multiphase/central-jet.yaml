# A jet blows a bubble into a bed that is barely fluidised (Liu and Hinrichsen 2014)
physics: multiphase
mesh:
  box: { origin: [-0.19685, 0], size: [0.3937, 0.5844], cells: [124, 108] }
  patches: { slot: { where: abs(x) < 0.00635, from: ymin } }
phases:
  gas: { density: 1.2, viscosity: 1.68e-5 }
  solids: { density: 2610, diameter: 5e-4, granular: true }
pairs:
  solids in gas: { drag: gidaspow }
granular: { packingLimit: 0.65, restitution: 0.8, friction: { onset: 0.63 } }
gravity: [0, -9.81]
initial: { fractions: { solids: 'y < 0.2922 ? 0.598 : 0' } }
boundaries:
  slot: { phases: { gas: { superficialVelocity: 3.55 } } }
  ymin: { phases: { gas: { superficialVelocity: 0.282 } } }
  ymax: { pressure: 0, phases: { solids: wall } }
  'x*': { phases: { solids: { specularity: 0.5 } } }
schemes: { convection: limitedLinear, fractionConvection: limitedLinear }
time: { end: 0.4, courant: 0.5 } # Run for 10 s to get means.
output: { every: 0.02 }
