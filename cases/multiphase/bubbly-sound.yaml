# A standing wave in bubbly water, where sound travels at Wood's speed of 39.427 m/s
physics: multiphase
mesh: { box: { size: [1], cells: [100] } }
phases:
  water:
    { liquid: { density: 1000, compressibility: 4.444444e-10 }, viscosity: 0, specificHeat: 4180 }
  air: { idealGas: { gasConstant: 287 }, viscosity: 0, specificHeat: 1004.5 }
pairs: { air in water: { drag: constant, coefficient: 1e10, heatTransfer: none } }
initial:
  pressure: 1e5 + 10*cos(pi*x)
  temperature: 300
  fractions: { air: 0.1 }
boundaries: { '*': wall }
time: { end: 0.1, courant: 0.5 }
probes: { end: [0.005] }
