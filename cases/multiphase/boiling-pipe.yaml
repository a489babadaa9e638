# Saturated water boils in a heated pipe at 7 MPa, without friction or slip
# It leaves at 8.2689 m/s with a steam fraction of 0.87996, and its pressure falls by 6917 Pa.
physics: multiphase
mesh: { box: { size: [2], cells: [200] } }
phases:
  water: { density: 739.724, viscosity: 0, specificHeat: 5400, heatSource: 2e8 }
  steam: { density: 36.5236, viscosity: 0, specificHeat: 5350 }
pairs:
  steam in water:
    drag: constant
    coefficient: 1e9
    phaseChange: { rate: 1e4, saturationTemperature: 558.98, latentHeat: 1505132 }
initial: { temperature: 558.98 }
boundaries:
  xmin: { temperature: 558.98, phases: { water: { massFlux: 1000, fraction: 1 } } }
  xmax: { pressure: 7e6 }
time: { end: 3, courant: 0.5 }
probes: { exit: [2] }
