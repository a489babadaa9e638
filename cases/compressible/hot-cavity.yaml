# Air between walls at 960 K and 240 K, at Ra 1e6 (Le Quéré et al. 2005)
# The mean Nusselt number is 8.85978, and the pressure falls to 0.856338 of its first value.
physics: compressible
mesh:
  box:
    { size: [0.0670662, 0.0670662], cells: [96, 96], grading: [{ parabolic: 3 }, { parabolic: 3 }] }
material:
  idealGas: { gasConstant: 287 }
  specificHeat: 1004.5
  viscosity: 2.954564e-5
  conductivity: 0.0418008
gravity: [0, -9.81]
initial: { pressure: 101325, temperature: 600 }
boundaries:
  xmin: { temperature: 960 }
  xmax: { temperature: 240 }
  '*': wall
reference: { length: 0.0670662, temperatureDifference: 720 }
