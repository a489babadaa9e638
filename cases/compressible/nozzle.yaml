# A slender Laval nozzle with a shock in it, whose area is 1 + 4 (x − ½)²
# Its throat passes 233.356 kg/(m² s). The shock is at x = 0.8163. With a pressure of 5000 Pa
# at the outlet there is none, and the gas leaves at Mach 2.1972 and 9393.3 Pa.
physics: compressible
mesh:
  blocks:
    vertices: { a: [0, 0], b: [1, 0], c: [1, 0.01], d: [0, 0.01] }
    blocks: [{ corners: [a, b, c, d], cells: [200, 1] }]
    edges:
      - between: [d, c]
        spline:
          [
            [0.05, 0.00905],
            [0.1, 0.0082],
            [0.15, 0.00745],
            [0.2, 0.0068],
            [0.25, 0.00625],
            [0.3, 0.0058],
            [0.35, 0.00545],
            [0.4, 0.0052],
            [0.45, 0.00505],
            [0.5, 0.005],
            [0.55, 0.00505],
            [0.6, 0.0052],
            [0.65, 0.00545],
            [0.7, 0.0058],
            [0.75, 0.00625],
            [0.8, 0.0068],
            [0.85, 0.00745],
            [0.9, 0.0082],
            [0.95, 0.00905],
          ]
    patches: { inlet: [[a, d]], outlet: [[b, c]], wall: [[c, d]], axis: [[a, b]] }
material: { idealGas: { gasConstant: 287 }, specificHeat: 1004.5, viscosity: 0, conductivity: 0 }
boundaries:
  inlet: { totalPressure: 1e5, totalTemperature: 300 }
  outlet: { pressure: 75000 }
  wall: slip
  axis: symmetry
lines: { axis: { from: [0, 0.002], to: [1, 0.002], points: 201 } }
