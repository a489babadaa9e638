# Air lifts a shallow bed of glass beads in slugs (Lee and Lyczkowski 2000)
# The measured period is 0.89 s. The paper does not give its drag law or its packing limit.
physics: multiphase
mesh: { box: { size: [1.6], cells: [80] } }
phases:
  air: { idealGas: { gasConstant: 287 }, viscosity: 1.84e-5 }
  beads: { density: 2200, diameter: 3e-3, granular: true }
pairs: { beads in air: { drag: gidaspow } }
granular: { packingLimit: 0.63, restitution: 0.9, friction: { law: schaeffer } }
gravity: [-9.81]
initial: { pressure: 1.013e5, temperature: 298, fractions: { beads: 'x < 0.16 ? 0.6 : 0' } }
boundaries:
  xmin: { phases: { air: { superficialVelocity: 3 } } }
  xmax: { pressure: 7.72e4, phases: { beads: wall } }
time: { end: 10, step: 0.001 }
averages: { from: 3, layers: 20 }
probes: { low: [0.2] }
