# OpenFOAM's laminar fluidisedBed tutorial: cold air fluidises a bed at 600 K
physics: multiphase
mesh: { box: { size: [0.15, 1], cells: [30, 200] } }
phases:
  air:
    idealGas: { gasConstant: 287.7 }
    viscosity: 1.84e-5
    specificHeat: 1007
    conductivity: 0.02647
  particles: { density: 2500, diameter: 3e-4, granular: true, specificHeat: 6000 }
pairs:
  particles in air: { drag: gidaspow, virtualMass: 0.5, heatTransfer: ranzMarshall }
granular:
  packingLimit: 0.65
  ceiling: 0.62 # the tutorial's alphaMax
  temperature: none
  friction: { law: exponential, angle: 0 }
gravity: [0, -9.81]
initial: { pressure: 1e5, temperature: 600, fractions: { particles: 'y < 0.5 ? 0.55 : 0' } }
boundaries:
  ymin: { temperature: 300, phases: { air: { superficialVelocity: 0.25 } } }
  ymax: { pressure: 1e5, temperature: 300, phases: { particles: wall } }
  '*': wall
time: { end: 2, courant: 0.5 }
averages: { from: 1, layers: 200 }
output: { every: 0.05 }
