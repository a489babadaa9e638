// A backward-facing step of 5 mm, in stretched quadrilaterals or in triangles. Lengths are in m.
DefineConstant[triangles = 0];
h = 0.005;
Point(1) = {-4 * h, h, 0};
Point(2) = {0, h, 0};
Point(3) = {0, 0, 0};
Point(4) = {60 * h, 0, 0};
Point(5) = {60 * h, h, 0};
Point(6) = {60 * h, 2 * h, 0};
Point(7) = {0, 2 * h, 0};
Point(8) = {-4 * h, 2 * h, 0};
For k In {1 : 8}
  Line(k) = {k, k % 8 + 1};
EndFor
Line(9) = {2, 7};
Line(10) = {2, 5};
Curve Loop(1) = {1, 9, 7, 8};
Curve Loop(2) = {2, 3, 4, -10};
Curve Loop(3) = {10, 5, 6, -9};
For k In {1 : 3}
  Plane Surface(k) = {k};
EndFor
If (triangles)
  Mesh.CharacteristicLengthMax = h / 7;
Else
  Transfinite Curve{2, 4, 5, 8, 9} = 25 Using Bump 0.03;
  Transfinite Curve{-1, 7} = 13 Using Progression 1.2;
  Transfinite Curve{3, 10, -6} = 71 Using Progression 1.06;
  Transfinite Surface{1 : 3};
  Recombine Surface{1 : 3};
EndIf
Physical Surface("fluid") = {1 : 3};
Physical Curve("inlet") = {8};
Physical Curve("outlet") = {4, 5};
Physical Curve("floor") = {3};
Physical Curve("wall") = {1, 2, 6, 7};
