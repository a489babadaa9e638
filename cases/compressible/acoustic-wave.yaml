# Sound that passes into cells five times as small (Bartholomew 2017)
# Its amplitude is ρ c Δu = 4.324 Pa, and its wavelength 0.1 m.
physics: compressible
mesh:
  blocks:
    vertices: [[0, 0], [0.25, 0], [0.55, 0], [0, 0.005], [0.25, 0.005], [0.55, 0.005]]
    blocks:
      - { corners: [0, 1, 4, 3], cells: [50, 1] }
      - { corners: [1, 2, 5, 4], cells: [300, 1] }
    patches: { inlet: [[0, 3]], outlet: [[2, 5]] }
material: { idealGas: { gasConstant: 288 }, specificHeat: 1008, viscosity: 0, conductivity: 0 }
initial: { pressure: 1e5, temperature: 24.8, velocity: [0.30886, 0] }
boundaries:
  inlet: { velocity: ['0.30886 * (1 + 0.01*sin(2000*pi*t))', 0], temperature: 24.8 }
  outlet: { pressure: 1e5 }
  '*': symmetry
time: { end: 0.005, step: 1e-5 }
lines: { tube: { from: [0, 0.0025], to: [0.55, 0.0025], points: 551 } }
