# A bed of glass beads that weighs 5883 Pa bubbles (Liu and Hinrichsen 2014)
physics: multiphase
mesh: { box: { size: [0.28, 1], cells: [56, 200] } }
phases:
  gas: { density: 1.2, viscosity: 1.68e-5 }
  solids: { density: 2500, diameter: 2.8e-4, granular: true }
pairs:
  solids in gas: { drag: syamlalOBrien }
granular: { packingLimit: 0.65, restitution: 0.8 }
gravity: [0, -9.81]
initial: { fractions: { solids: 'y < 0.4 ? 0.6 : 0' } }
boundaries:
  ymin: { phases: { gas: { superficialVelocity: 0.38 } } }
  ymax: { pressure: 0, phases: { solids: wall } }
  'x*': { phases: { solids: { specularity: 0.5 } } }
schemes: { convection: limitedLinear, fractionConvection: limitedLinear }
time: { end: 60, courant: 0.5 }
averages: { from: 5, layers: 200 }
output: { every: 0.1 }
lines: { across: { from: [0, 0.2], to: [0.28, 0.2] } }
