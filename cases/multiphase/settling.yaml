# Solids settle from a uniform suspension into a packed bed (Liu and Wang)
physics: multiphase
mesh: { box: { size: [0.05, 0.3], cells: [8, 40] } }
phases:
  gas: { density: 1.2, viscosity: 1.8e-5 }
  solids: { density: 2000, diameter: 4e-4, granular: true }
pairs:
  solids in gas: { drag: gidaspow }
granular:
  packingLimit: 0.62
  restitution: 0.6
  friction: { law: schaeffer }
gravity: [0, -9.81]
initial: { fractions: { solids: 0.3 } }
boundaries:
  ymax: { pressure: 0, phases: { solids: slip } }
  '*': { phases: { solids: slip } }
time: { end: 1, courant: 0.25, maxStep: 0.001 }
averages: { layers: 40 }
output: { every: 0.05, inventory: true }
