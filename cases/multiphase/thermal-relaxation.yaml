# Hot gas and cold particles come to one temperature, 305.607 K, with τ = 0.112139 s
physics: multiphase
mesh: { box: { size: [1], cells: [4] } }
phases:
  gas: { density: 1.2, viscosity: 0, specificHeat: 1000 }
  solid: { density: 2500, frozen: true, specificHeat: 800 }
pairs: { solid in gas: { drag: none, heatTransfer: 1e4 } }
initial: { fractions: { solid: 0.01 }, temperatures: { gas: 400, solid: 300 } }
boundaries: { '*': wall }
time: { end: 0.1, step: 0.005 }
probes: { middle: [0.5] } # The gas ends at 344.302 K, and the solid at 303.308 K.
