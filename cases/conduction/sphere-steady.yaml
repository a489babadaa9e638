# A sphere with a uniform heat source, steady, on a million cells
physics: conduction
mesh:
  sphere: { radius: 1, cells: 52 }
material: { conductivity: 1 }
heatSource: 6
boundaries:
  surface: { temperature: 0 }
exact: 1 - r^2
