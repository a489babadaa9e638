// gmsh -2 -format msh22 cavity-triangles.geo
Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1, 1, 0};
Point(4) = {0, 1, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1, 2, 3, 4};
Plane Surface(1) = {1};
Physical Curve("lid") = {3};
Physical Curve("walls") = {1, 2, 4};
Physical Surface("fluid") = {1};

// Delaunay triangles, which are irregular, and finer towards the walls.
Mesh.Algorithm = 5;
Field[1] = MathEval;
Field[1].F = "0.013 + 0.3 * x * (1 - x) * y * (1 - y)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
