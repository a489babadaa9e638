// gmsh -2 -format msh22 stepped-force.geo
// Three by three rectangles, of which the middle one has triangles and the others quadrilaterals.
x[] = {0, 0.25, 0.75, 1};
y[] = {0, 0.05, 0.15, 0.2};
For j In {0:3}
  For i In {0:3}
    Point(1 + i + 4 * j) = {x[i], y[j], 0};
  EndFor
EndFor
For j In {0:3}
  For i In {0:2}
    Line(100 + i + 4 * j) = {1 + i + 4 * j, 2 + i + 4 * j};
    Transfinite Curve{100 + i + 4 * j} = (i == 1) ? 21 : 11;
    Line(200 + j + 4 * i) = {1 + j + 4 * i, 5 + j + 4 * i};
    Transfinite Curve{200 + j + 4 * i} = (i == 1) ? 5 : 3;
  EndFor
EndFor
For j In {0:2}
  For i In {0:2}
    k = i + 4 * j;
    Curve Loop(k + 1) = {100 + k, 201 + k, -(104 + k), -(200 + k)};
    Plane Surface(k + 1) = {k + 1};
    If (k != 5)
      Transfinite Surface{k + 1};
      Recombine Surface{k + 1};
    EndIf
  EndFor
EndFor
Mesh.Algorithm = 5;
Physical Curve("inlet") = {200, 204, 208};
Physical Curve("outlet") = {203, 207, 211};
Physical Curve("sides") = {100:102, 112:114};
Physical Surface("fluid") = Surface{:};
