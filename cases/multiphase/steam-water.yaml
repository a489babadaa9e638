# Water falls out of steam in a closed column (Lee and Lyczkowski)
physics: multiphase
mesh: { box: { size: [0.1], cells: [100] } }
phases:
  steam: { density: 0.598, viscosity: 0 }
  water: { density: 958.4, viscosity: 0 }
pairs:
  water and steam: { drag: constant, coefficient: 1000 }
gravity: [-9.81]
initial: { fractions: { steam: 0.4 } }
boundaries: { '*': wall }
time: { end: 1, step: 1e-4 }
output: { every: 0.05 }
probes: { middle: [0.05] } # The water falls at 0.378 m/s after 0.05 s.
