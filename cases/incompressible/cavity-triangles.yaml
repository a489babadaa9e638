# The lid-driven cavity at Re 1000, on irregular triangles from Gmsh
physics: incompressible
mesh: { file: cavity-triangles.msh }
material: { density: 1, viscosity: 0.001 }
boundaries:
  lid: { velocity: [1, 0] }
  walls: wall
lines:
  vertical: { from: [0.5, 0], to: [0.5, 1] }
  horizontal: { from: [0, 0.5], to: [1, 0.5] }
