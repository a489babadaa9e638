# Water in a tee of tetrahedra. The mesh is from: gmsh -3 -setnumber size 2.2 ../flow/tee.geo
physics: incompressible
mesh: { file: tee.msh, scale: 0.001 }
material: { density: 1000, viscosity: 0.001 }
boundaries:
  inlet: { velocity: [0.01, 0, 0] }
  branch: { velocity: [0, -0.01, 0] }
  outlet: { pressure: 0 }
  wall: wall
