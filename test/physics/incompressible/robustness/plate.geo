// A plate of 1 m in a stream, in hexahedra that are up to 10,000 times as long as high.
Point(1) = {-0.2, 0, 0};
Point(2) = {0, 0, 0};
Point(3) = {1, 0, 0};
Point(4) = {1, 0.2, 0};
Point(5) = {0, 0.2, 0};
Point(6) = {-0.2, 0.2, 0};
For k In {1 : 6}
  Line(k) = {k, k % 6 + 1};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6};
Curve Loop(2) = {2, 3, 4, -7};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Transfinite Curve{3, -6, 7} = 51 Using Progression 1.19;
Transfinite Curve{-1, 5} = 13 Using Progression 1.3;
Transfinite Curve{2, -4} = 51 Using Progression 1.065;
Transfinite Surface{1, 2};
Recombine Surface{1, 2};
Physical Surface("air") = {1, 2};
Physical Curve("inlet") = {6};
Physical Curve("outlet") = {3};
Physical Curve("plate") = {2};
Physical Curve("sides") = {1, 4, 5};
