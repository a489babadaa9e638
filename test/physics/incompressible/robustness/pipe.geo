// A pipe of 50 mm and 20 diameters, in tetrahedra. Lengths are in m.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 1, 0, 0, 0.025};
Physical Volume("water") = {1};
Physical Surface("wall") = {1};
Physical Surface("outlet") = {2};
Physical Surface("inlet") = {3};
Mesh.CharacteristicLengthMax = 0.007;
