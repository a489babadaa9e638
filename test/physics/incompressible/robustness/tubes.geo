// Five rods of 10 mm in a channel, in triangles, with layers of quadrilaterals around the rods
// unless those are solid. Lengths are in m.
SetFactory("OpenCASCADE");
DefineConstant[solid = 0];
Rectangle(1) = {0, 0, 0, 0.2, 0.04};
x[] = {0.03, 0.03, 0.05, 0.07, 0.07};
y[] = {0.01, 0.03, 0.02, 0.01, 0.03};
For k In {0 : 4}
  Disk(2 + k) = {x[k], y[k], 0, 0.005};
EndFor
BooleanDifference(7) = {Surface{1}; Delete;}{Surface{2 : 6};};
If (solid)
  BooleanFragments{Surface{2 : 7}; Delete;}{}
  Physical Surface("rods") = {2 : 6};
Else
  Recursive Delete {Surface{2 : 6};}
  rims[] = Curve In BoundingBox{0.01, 0.001, -1, 0.1, 0.039, 1};
  Physical Curve("rods") = {rims[]};
  Field[1] = BoundaryLayer;
  Field[1].EdgesList = {rims[]};
  Field[1].hwall_n = 3e-5;
  Field[1].ratio = 1.5;
  Field[1].thickness = 0.0012;
  Field[1].Quads = 1;
  BoundaryLayer Field = 1;
EndIf
Physical Surface("fluid") = {7};
Physical Curve("inlet") = Curve In BoundingBox{-1e-5, -1, -1, 1e-5, 1, 1};
Physical Curve("outlet") = Curve In BoundingBox{0.2 - 1e-5, -1, -1, 1, 1, 1};
Mesh.CharacteristicLengthMax = 0.0014;
