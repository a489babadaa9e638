# A heavy fluid drives a light one out of a pipe, ever faster (Bartholomew 2017)
physics: multiphase
mesh: { box: { size: [1], cells: [100] } }
phases:
  light: { density: 1, viscosity: 0 }
  heavy: { density: 1000, viscosity: 0 }
pairs:
  heavy and light: { drag: constant, coefficient: 1e15 } # They move as one.
boundaries:
  xmin: { velocity: [t], phases: { heavy: { fraction: 1 } } }
  xmax: { pressure: 0 }
time: { end: 1, step: 0.001 }
probes: { inHeavy: [0.25], inLight: [0.75] } # 250.5 and 0.25 Pa
