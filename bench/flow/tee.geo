// A pipe of 10 mm with a branch of 6 mm, in Gmsh's default tetrahedra. Lengths are in mm.
SetFactory("OpenCASCADE");
DefineConstant[size = 1.3];
Cylinder(1) = {0, 0, 0, 70, 0, 0, 5};
Cylinder(2) = {25, 0, 0, 0, 30, 0, 3};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
inlet() = Surface In BoundingBox{-0.1, -6, -6, 0.1, 6, 6};
outlet() = Surface In BoundingBox{69.9, -6, -6, 70.1, 6, 6};
branch() = Surface In BoundingBox{20, 29.9, -6, 30, 30.1, 6};
wall() = Surface{:};
wall() -= {inlet(), outlet(), branch()};
Physical Volume("water") = {3};
Physical Surface("inlet") = inlet();
Physical Surface("outlet") = outlet();
Physical Surface("branch") = branch();
Physical Surface("wall") = wall();
Mesh.CharacteristicLengthMax = size;
