// A pipe of 50 mm with a bend of 90°. Its section has triangles, and layers of quadrilaterals at the wall,
// so the mesh has prisms inside layers of hexahedra. Lengths are in m.
r = 0.025;
DefineConstant[first = 2e-5];
Point(1) = {0, 0, 0, r / 4};
For k In {0 : 3}
  Point(2 + k) = {r * Cos(k * Pi / 2), r * Sin(k * Pi / 2), 0, r / 4};
EndFor
For k In {0 : 3}
  Circle(1 + k) = {2 + k, 1, 2 + (k + 1) % 4};
EndFor
Curve Loop(1) = {1 : 4};
Plane Surface(1) = {1};
Field[1] = BoundaryLayer;
Field[1].EdgesList = {1 : 4};
Field[1].hwall_n = first;
Field[1].ratio = 1.4;
Field[1].thickness = r / 4;
Field[1].Quads = 1;
BoundaryLayer Field = 1;
entry[] = Extrude {0, 0, 8 * r} {Surface{1}; Layers{8}; Recombine;};
bend[] = Extrude {{0, 1, 0}, {4 * r, 0, 8 * r}, Pi / 2} {Surface{entry[0]}; Layers{12}; Recombine;};
leg[] = Extrude {16 * r, 0, 0} {Surface{bend[0]}; Layers{14}; Recombine;};
Physical Volume("water") = {entry[1], bend[1], leg[1]};
Physical Surface("inlet") = {1};
Physical Surface("outlet") = {leg[0]};
