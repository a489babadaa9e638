# The lid-driven cavity at Re 1000. A viscosity of 0.01 or 0.0025 gives Re 100 or 400.
physics: incompressible
mesh: { box: { size: [1, 1], cells: [128, 128] } }
material: { density: 1, viscosity: 0.001 }
boundaries:
  ymax: { velocity: [1, 0] }
  '*': wall
# Botella and Peyret (1998) find u = −0.38857, v = 0.37694 and v = −0.52708 at these points.
probes:
  backflow: [0.5, 0.1717]
  upflow: [0.1578, 0.5]
  downflow: [0.9092, 0.5]
lines:
  vertical: { from: [0.5, 0], to: [0.5, 1], points: 129 }
  horizontal: { from: [0, 0.5], to: [1, 0.5], points: 129 }
