# A loose suspension collapses into a bubbling bed that weighs 2141 Pa (Bartholomew 2017)
physics: multiphase
mesh: { box: { size: [0.4, 0.6], cells: [40, 60] } }
phases:
  gas: { density: 1.28, viscosity: 1.7e-5 }
  solids: { density: 2600, diameter: 5e-4, granular: true }
pairs:
  solids in gas: { drag: wenYu }
granular: { packingLimit: 0.61, restitution: 0.6, friction: { angle: 28 } }
gravity: [0, -9.81]
initial: { fractions: { solids: 'y < 0.4 ? 0.21 : 1e-6' } }
boundaries:
  ymin: { phases: { gas: { superficialVelocity: 1 }, solids: slip } }
  ymax: { pressure: 0, phases: { solids: { fraction: 1e-6 } } }
  'x*': { phases: { solids: slip } }
time: { end: 2, courant: 0.5 }
averages: { from: 1, layers: 60 }
output: { every: 0.05, inventory: true }
