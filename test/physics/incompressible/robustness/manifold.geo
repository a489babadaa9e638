// A header that feeds three branches, in tetrahedra. Lengths are in mm.
SetFactory("OpenCASCADE");
Box(1) = {0, -6, -6, 60, 12, 12};
For k In {0 : 2}
  Cylinder(2 + k) = {15 + 18 * k, 0, 0, 0, 26, 0, 3};
EndFor
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2 : 4}; Delete;};
Physical Volume("water") = {5};
Physical Surface("inlet") = Surface In BoundingBox{-0.1, -7, -7, 0.1, 7, 7};
Physical Surface("outlet") = Surface In BoundingBox{0, 25.9, -7, 40, 26.1, 7};
Physical Surface("drain") = Surface In BoundingBox{45, 25.9, -7, 60, 26.1, 7};
Mesh.CharacteristicLengthMax = 1.3;
