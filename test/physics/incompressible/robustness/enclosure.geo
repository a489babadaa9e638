// A closed cube of 0.1 m in tetrahedra, or a square in triangles or in stretched quadrilaterals.
SetFactory("OpenCASCADE");
DefineConstant[cube = 0, stretched = 0];
a = 0.1;
If (cube)
  Box(1) = {0, 0, 0, a, a, a};
  Mesh.CharacteristicLengthMax = a / 15;
  Physical Volume("air") = {1};
  Physical Surface("left") = {1};
  Physical Surface("right") = {2};
  Physical Surface("floor") = {3};
  Physical Surface("roof") = {4};
  Physical Surface("ends") = {5, 6};
Else
  Rectangle(1) = {0, 0, 0, a, a};
  Mesh.CharacteristicLengthMax = a / 45;
  If (stretched)
    Transfinite Curve{1 : 4} = 61 Using Bump 0.03;
    Transfinite Surface{1};
    Recombine Surface{1};
  EndIf
  Physical Surface("air") = {1};
  Physical Curve("floor") = {1};
  Physical Curve("right") = {2};
  Physical Curve("roof") = {3};
  Physical Curve("left") = {4};
EndIf
