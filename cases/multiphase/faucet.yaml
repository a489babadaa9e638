# Ransom's faucet: water that falls freely through air, and thins as it speeds up
# Behind the front at 10t + gt²/2, the air's fraction is 1 − 8/√(100 + 2gx).
physics: multiphase
mesh: { box: { size: [12], cells: [120] } }
phases:
  water: { liquid: { density: 1000, compressibility: 4.5e-10 }, viscosity: 0, specificHeat: 4180 }
  air: { idealGas: { gasConstant: 287 }, viscosity: 0, specificHeat: 1004.5 }
pairs: { air and water: { drag: none } }
gravity: [9.81]
initial:
  pressure: 1e5
  temperature: 300
  fractions: { water: 0.8 }
  velocities: { water: [10] }
boundaries:
  xmin:
    temperature: 300
    phases: { water: { velocity: [10], fraction: 0.8 }, air: { velocity: [0] } }
  xmax: { pressure: 1e5 }
time: { end: 2, courant: 0.5 }
output: { every: 0.5 }
probes: { a: [3], b: [5], c: [9] } # The air's fractions settle at 0.36528, 0.43161 and 0.51896.
