# A pulse of one fluid rides along in its twin, and disturbs nothing (Bartholomew 2017)
physics: multiphase
mesh: { box: { size: [1], cells: [200] } }
phases:
  fluid: { density: 1, viscosity: 0 }
  twin: { density: 1, viscosity: 0 }
pairs:
  twin in fluid: { drag: none }
initial:
  fractions: { twin: 'x > 0.25 && x < 0.5 ? 0.9 : 0.1' }
  velocities: { fluid: [1], twin: [1] }
boundaries:
  xmin: { velocity: [1], phases: { twin: { fraction: 0.1 } } }
  xmax: { pressure: 0 }
time: { end: 0.25, step: 0.0025 }
