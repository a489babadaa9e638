# Half of a turbulent channel at Re_τ 587.19, in wall units
# Moser, Kim and Mansour (1999) find a mean speed of 18.65.
physics: incompressible
mesh:
  box: { size: [1, 1], cells: [2, 200], grading: [1, { firstCell: 3e-5 }] }
  periodic: [[xmin, xmax]]
material: { density: 1, viscosity: 1 / 587.19 }
turbulence: { model: kOmegaSST }
bodyForce: [1, 0]
boundaries: { ymin: wall, ymax: symmetry }
probes: { centre: [0.5, 1] }
lines:
  across: { from: [0.5, 0], to: [0.5, 1] }
