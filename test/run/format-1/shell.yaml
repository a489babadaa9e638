# One block of a spherical shell, heated evenly. Its curved sides were not yet spherical.
physics: conduction
mesh:
  blocks:
    vertices:
      [
        [-1, -1, 1],
        [1, -1, 1],
        [1, 1, 1],
        [-1, 1, 1],
        [-2, -2, 2],
        [2, -2, 2],
        [2, 2, 2],
        [-2, 2, 2],
      ]
    blocks: [{ corners: [0, 1, 2, 3, 4, 5, 6, 7], cells: [4, 4, 2] }]
    edges:
      - { between: [4, 5], centre: [0, 0, 0] }
      - { between: [5, 6], centre: [0, 0, 0] }
      - { between: [6, 7], centre: [0, 0, 0] }
      - { between: [7, 4], centre: [0, 0, 0] }
material: { density: 1, specificHeat: 1, conductivity: 1 }
heatSource: 10
initial: { temperature: 300 }
boundaries: { '*': insulated }
time: { end: 2, step: 0.1 }
