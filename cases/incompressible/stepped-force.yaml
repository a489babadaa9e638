# A force that only the pressure should feel, on quadrilaterals and triangles
# From Bartholomew (2017).
physics: incompressible
mesh: { file: stepped-force.msh }
material: { density: 1, viscosity: 0.001 }
bodyForce: ['0.25 < x && x < 0.75', 0]
initial: { velocity: [1, 0] }
boundaries:
  inlet: { velocity: [1, 0] }
  outlet: { pressure: 0 }
  sides: slip
time: { end: 0.01, step: 0.01 }
exact: { velocity: [1, 0], pressure: 'min(max(x, 0.25), 0.75) - 0.75' }
