# Water and steam at 3.4 MPa flash from a nozzle against a plate (Lee and Lyczkowski 2000)
# The nozzle is 10 mm wide and 5 mm from the plate. It passes 3.055e4 kg/(m² s), or 2.4 kg/s.
physics: multiphase
mesh:
  box: { size: [0.005, 0.025], cells: [5, 25] }
  axisymmetric: true
  patches:
    nozzle: { from: xmin, where: y < 0.005 }
    plate: { from: xmax, where: x > 0 }
phases:
  steam: { water: vapour }
  water: { water: liquid, diameter: 1e-5 } # The paper gives no size of drop.
pairs:
  water in steam: { drag: constant, coefficient: 2e12, phaseChange: { rate: 100 } }
initial: { pressure: 1.013e5, temperature: 373.2 }
boundaries:
  nozzle:
    phases:
      water: { massFlux: 29308, fraction: 0.33, temperature: 510.8 }
      steam: { massFlux: 1242, fraction: 0.67, temperature: 514.05 }
  plate: slip
  '*': { pressure: 1.013e5, phases: { steam: { fraction: 1, temperature: 373.2 } } }
time: { end: 0.001, courant: 0.5 }
output: { forces: true }
lines: { plate: { from: [0.005, 0], to: [0.005, 0.025], points: 26 } }
