// A duct of hexahedra that opens into a box of tetrahedra, with pyramids between. Lengths are in m.
a = 0.01;
Point(1) = {-3 * a, 0, 0};
edge[] = Extrude {0, a, 0} {Point{1}; Layers{8};};
inlet[] = Extrude {0, 0, a} {Curve{edge[1]}; Layers{8}; Recombine;};
duct[] = Extrude {3 * a, 0, 0} {Surface{inlet[1]}; Layers{10}; Recombine;};

y[] = {-a, 2 * a, 2 * a, -a};
z[] = {-a, -a, 2 * a, 2 * a};
For k In {0 : 3}
  Point(101 + k) = {0, y[k], z[k]};
  Point(105 + k) = {10 * a, y[k], z[k]};
EndFor
For k In {0 : 3}
  Line(101 + k) = {101 + k, 101 + (k + 1) % 4};
  Line(105 + k) = {105 + k, 105 + (k + 1) % 4};
  Line(109 + k) = {101 + k, 105 + k};
EndFor
For k In {0 : 3}
  Curve Loop(101 + k) = {101 + k, 109 + (k + 1) % 4, -(105 + k), -(109 + k)};
  Plane Surface(101 + k) = {101 + k};
EndFor
Curve Loop(105) = {101 : 104};
Curve Loop(106) = {105 : 108};
Curve Loop(107) = Boundary{Surface{duct[0]};};
Plane Surface(105) = {105, 107};
Plane Surface(106) = {106};
Surface Loop(1) = {101 : 106, duct[0]};
Volume(100) = {1};
Physical Volume("air") = {duct[1], 100};
Physical Surface("inlet") = {inlet[1]};
Physical Surface("outlet") = {106};
Mesh.CharacteristicLengthMax = 0.003;
