# A TRISO fuel particle: a kernel of 0.1 W in four coatings, with a gap round the buffer
physics: conduction
parameters: { power: 0.1, surface: 1300 }
mesh:
  sphere:
    radius: 430e-6
    octant: true
    cells: 10
    layers:
      - { name: kernel, radius: 215e-6 }
      - { name: buffer, radius: 315e-6 }
      - { name: innerCarbon, radius: 355e-6, cells: 4 }
      - { name: carbide, radius: 390e-6, cells: 4 }
      - { name: outerCarbon, cells: 4 }
zones:
  kernel: { material: { conductivity: 3.5 }, power: power / 8 } # an octant has an eighth
  buffer: { material: { conductivity: 0.5 } }
  '*Carbon': { material: { conductivity: 4 } }
  carbide: { material: { conductivity: 30 } }
contacts:
  # 5 µm of gas whose conductivity rises with its temperature, and radiation across it
  - between: [buffer, innerCarbon]
    resistance: 5e-6 / (0.05 * (T / 1000)^0.7)
    emissivities: [0.8, 0.8]
boundaries:
  surface: { temperature: surface }
output: { shells: 40 }
