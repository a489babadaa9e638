# A standing sound wave in a closed tube of air, whose period is 5.7606 ms
physics: compressible
mesh: { box: { size: [1], cells: [100] } }
material: { idealGas: { gasConstant: 287 }, specificHeat: 1004.5, viscosity: 0, conductivity: 0 }
initial:
  pressure: 1e5 + 10*cos(pi*x)
  temperature: 300 * (1 + 1e-4*cos(pi*x))^(2/7)
boundaries: { '*': wall }
time: { end: 0.028803, step: 2.8803e-5 }
probes: { end: [0.005], middle: [0.5] } # p′/u′ = ρc = 403.239 Pa s/m
