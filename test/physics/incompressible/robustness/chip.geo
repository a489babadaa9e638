// A chip on a board in a duct, in tetrahedra. Lengths are in m.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 0.06, 0.012, 0.02};
Box(2) = {0, -0.002, 0, 0.06, 0.002, 0.02};
Box(3) = {0.018, 0, 0.005, 0.01, 0.005, 0.01};
BooleanDifference(4) = {Volume{1}; Delete;}{Volume{3};};
BooleanFragments{Volume{2 : 4}; Delete;}{}
e = 1e-5;
Physical Volume("air") = {4};
Physical Volume("board") = {2};
Physical Volume("chip") = {3};
Physical Surface("inlet") = Surface In BoundingBox{-e, -e, -e, e, 1, 1};
Physical Surface("outlet") = Surface In BoundingBox{0.06 - e, -e, -e, 1, 1, 1};
Mesh.CharacteristicLengthMax = 0.0016;
