# The bubbling bed of OpenFOAM's laminar fluidisedBed tutorial, without its heat
physics: multiphase
mesh: { box: { size: [0.15, 1], cells: [30, 200] } }
phases:
  air: { density: 0.6, viscosity: 1.84e-5 } # at the bed's 600 K
  particles: { density: 2500, diameter: 3e-4, granular: true }
pairs:
  particles in air: { drag: gidaspow, virtualMass: 0.5 }
granular:
  packingLimit: 0.65
  ceiling: 0.62 # the tutorial's alphaMax
  temperature: none
  friction: { law: exponential, angle: 0 }
gravity: [0, -9.81]
initial: { fractions: { particles: 'y < 0.5 ? 0.55 : 0' } }
boundaries:
  ymin: { phases: { air: { massFlux: 0.31 } } } # 0.25 m/s at 300 K
  ymax: { pressure: 0, phases: { particles: wall } }
  '*': wall
time: { end: 2, courant: 0.5 }
averages: { from: 1, layers: 200 }
output: { every: 0.05 }
