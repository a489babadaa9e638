# Gas seeps through a bed of beads, too slowly to lift it (Liu and Wang)
physics: multiphase
mesh: { box: { size: [0.28, 1], cells: [56, 200] } }
phases:
  gas: { density: 1.225, viscosity: 1.485e-5 }
  solids: { density: 2500, diameter: 275e-6, granular: true }
pairs:
  solids in gas: { drag: syamlalOBrien }
granular: { packingLimit: 0.65, restitution: 0.9 }
gravity: [0, -9.81]
initial: { fractions: { solids: 'y < 0.4 ? 0.6 : 0' } }
boundaries:
  ymin: { phases: { gas: { superficialVelocity: 0.03 } } }
  ymax: { pressure: 0 }
  'x*': { phases: { solids: { specularity: 0.5 } } }
time: { end: 30, courant: 0.5, maxStep: 0.002, scheme: implicitEuler }
averages: { from: 25, layers: 200 }
