# Weightless grains lose their shaking to collisions, as 1 / (1 + t / 4.595 ms)²
physics: multiphase
mesh: { box: { size: [0.01], cells: [4] } }
phases:
  gas: { density: 1.225, viscosity: 1.485e-5 }
  solids: { density: 2500, diameter: 275e-6, granular: true }
pairs:
  solids in gas: { drag: none }
granular: { packingLimit: 0.62, restitution: 0.9 }
initial: { fractions: { solids: 0.3 }, granularTemperature: 0.01 }
boundaries: { '*': slip }
time: { end: 0.02, step: 1e-5 }
probes: { middle: [0.005] }
