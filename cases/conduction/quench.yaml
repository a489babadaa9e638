# A coated steel ball quenched in oil: zones, k(T), contact, radiation and adaptive steps
physics: conduction
mesh:
  sphere:
    radius: 0.05
    cells: 10
    layers:
      - { name: steel, radius: 0.048 }
      - { name: coating, cells: 3 }
zones:
  steel:
    material: { density: 7850, specificHeat: 600, conductivity: 54 - 0.0333 * (T - 273) }
  coating:
    material: { density: 3900, specificHeat: 880, conductivity: 20 }
contacts:
  - { between: [steel, coating], resistance: 1e-4 }
initial: { temperature: 1050 }
boundaries:
  surface:
    convection: { coefficient: 900, ambient: 330 }
    radiation: { emissivity: 0.8, ambient: 330 }
time: { end: 600, adaptive: true }
output: { every: 60, heatFlow: true }
probes: { centre: [0, 0, 0] }
lines:
  radius: { from: [0, 0, 0], to: [0.0495, 0, 0], points: 50 }
