// The gap between a tube of 20 mm and a shell of 52 mm, in triangles. Lengths are in m.
SetFactory("OpenCASCADE");
DefineConstant[solid = 0];
Disk(1) = {0, 0, 0, 0.026};
Disk(2) = {0, 0, 0, 0.01};
BooleanFragments{Surface{1, 2}; Delete;}{}
tube[] = Curve In BoundingBox{-0.011, -0.011, -1, 0.011, 0.011, 1};
shell[] = Curve{:};
shell[] -= {tube[]};
Physical Surface("air") = {3};
Physical Curve("shell") = {shell[]};
If (solid)
  Physical Surface("tube") = {2};
Else
  Physical Curve("tube") = {tube[]};
EndIf
Mesh.CharacteristicLengthMax = 0.0008;
