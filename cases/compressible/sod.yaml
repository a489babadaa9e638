# The shock tube of Sod (1978), with densities of 1 and 0.125
physics: compressible
mesh: { box: { size: [1], cells: [400] } }
material: { idealGas: { gasConstant: 287 }, specificHeat: 1004.5, viscosity: 0, conductivity: 0 }
initial:
  pressure: 'x < 0.5 ? 1 : 0.1'
  temperature: 'x < 0.5 ? 1/287 : 0.8/287'
boundaries: { '*': wall }
time: { end: 0.2, courant: 0.5 }
# Both have p = 0.303130 and u = 0.927453. The shock is at 0.85043.
probes:
  expanded: [0.6] # ρ = 0.426319
  shocked: [0.77] # ρ = 0.265574
lines: { tube: { from: [0], to: [1], points: 401 } }
