# Turbulent natural convection of air between a cold and a warm wall (Betts and Bokhari 2000)
physics: incompressible
mesh:
  { box: { size: [0.076, 2.18], cells: [96, 200], grading: [{ parabolic: 4 }, { parabolic: 4 }] } }
material:
  density: 1.185
  viscosity: 1.83e-5
  specificHeat: 1005
  conductivity: 0.026
  expansion: 0.003356
  referenceTemperature: 297.95
turbulence: { model: kOmegaSST }
gravity: [0, -9.81]
boundaries:
  xmin: { temperature: 288.15 }
  xmax: { temperature: 307.75 }
  'y*': wall
# Measured: v = −0.135 and 0.140 m/s, and T = 294.45, 298.45 and 301.75 K
probes:
  falling: [0.0062, 1.09]
  rising: [0.0712, 1.09]
  cold: [0.0064, 1.09]
  middle: [0.0382, 1.09]
  warm: [0.0698, 1.09]
