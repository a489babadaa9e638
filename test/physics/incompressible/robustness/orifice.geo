// An orifice of 4 mm in a pipe of 10 mm, in tetrahedra that shrink towards it. Lengths are in mm.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 12, 0, 0, 5};
Cylinder(2) = {12, 0, 0, 2, 0, 0, 2};
Cylinder(3) = {14, 0, 0, 46, 0, 0, 5};
BooleanUnion(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
Physical Volume("oil") = {4};
Physical Surface("inlet") = Surface In BoundingBox{-0.1, -6, -6, 0.1, 6, 6};
Physical Surface("outlet") = Surface In BoundingBox{59.9, -6, -6, 60.1, 6, 6};
Mesh.CharacteristicLengthMax = 1.3;
MeshSize{Point In BoundingBox{11, -3, -3, 15, 3, 3}} = 0.5;
