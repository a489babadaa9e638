# A steel ball of 40 mm is quenched until its centre is below 500 K
physics: conduction
parameters: { h: 1000 }
mesh: { sphere: { radius: 0.02, octant: true, cells: 8 } }
material: { density: 7800, specificHeat: 500, conductivity: 30 }
initial: { temperature: 1100 }
boundaries:
  surface: { convection: { coefficient: h, ambient: 300 } }
time: { end: 1000, adaptive: true }
probes: { centre: [0, 0, 0] }
events:
  cooled: { when: centre.temperature < 500, stop: true }
