// A square duct of 20 mm with a bend of 90°, in hexahedra that are flat at the walls and long
// downstream. Lengths are in m.
a = 0.02;
Point(1) = {0, 0, 0};
Point(2) = {0, a, 0};
Point(3) = {0, a, a};
Point(4) = {0, 0, a};
For k In {1 : 4}
  Line(k) = {k, k % 4 + 1};
EndFor
Curve Loop(1) = {1 : 4};
Plane Surface(1) = {1};
Transfinite Curve{1 : 4} = 17 Using Bump 0.04;
Transfinite Surface{1};
Recombine Surface{1};
entry[] = Extrude {5 * a, 0, 0} {Surface{1}; Layers{8}; Recombine;};
bend[] = Extrude {{0, 0, 1}, {5 * a, 2.5 * a, 0}, Pi / 2} {Surface{entry[0]}; Layers{16}; Recombine;};
leg[] = Extrude {0, 30 * a, 0} {Surface{bend[0]}; Layers{{8, 10}, {0.1, 1}}; Recombine;};
Physical Volume("water") = {entry[1], bend[1], leg[1]};
Physical Surface("inlet") = {1};
Physical Surface("outlet") = {leg[0]};
Physical Surface("bend") = {bend[{2 : 5}]};
