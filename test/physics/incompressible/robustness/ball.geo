// A ball of 10 mm in a duct: tetrahedra, and five layers of prisms on the ball. Lengths are in m.
r = 0.005;
near = 0.0012;
far = 0.005;
Point(1) = {0, 0, 0, near};
Point(2) = {r, 0, 0, near};
Point(3) = {0, r, 0, near};
Point(4) = {-r, 0, 0, near};
Point(5) = {0, -r, 0, near};
Point(6) = {0, 0, r, near};
Point(7) = {0, 0, -r, near};
For k In {0 : 3}
  Circle(1 + k) = {2 + k, 1, 2 + (k + 1) % 4};
  Circle(5 + k) = {2 + k, 1, 6};
  Circle(9 + k) = {2 + k, 1, 7};
EndFor
For k In {0 : 3}
  Curve Loop(1 + k) = {1 + k, 5 + (k + 1) % 4, -(5 + k)};
  Curve Loop(5 + k) = {-(1 + k), 9 + k, -(9 + (k + 1) % 4)};
  Surface(1 + k) = {1 + k} In Sphere {1};
  Surface(5 + k) = {5 + k} In Sphere {1};
EndFor

Point(21) = {-4 * r, -3 * r, -3 * r, far};
edge[] = Extrude {0, 6 * r, 0} {Point{21};};
inlet[] = Extrude {0, 0, 6 * r} {Curve{edge[1]};};
duct[] = Extrude {14 * r, 0, 0} {Surface{inlet[1]};};
Delete {Volume{duct[1]};}

layers[] = Extrude {Surface{1 : 8}; Layers{{1, 1, 1, 1, 1}, {4e-5, 1e-4, 2e-4, 4e-4, 8e-4}}; Recombine;};
Surface Loop(1) = {inlet[1], duct[0], duct[{2 : 5}]};
Surface Loop(2) = {layers[{0 : 35 : 5}]};
Volume(1000) = {1, 2};
Physical Volume("fluid") = {1000, layers[{1 : 36 : 5}]};
Physical Surface("inlet") = {inlet[1]};
Physical Surface("outlet") = {duct[0]};
Physical Surface("sides") = {duct[{2 : 5}]};
Physical Surface("ball") = {1 : 8};
