with(ArrayTools):
# After the loop, v is [0, 1, 0].
v := Vector[row]([1,0,0]);
M_n_0 := Matrix([[0,1,0],
[0,1,0],
[0,0,2]]);
M_n_1 := Matrix([[0,0,0],
[0,1,1],
[0,-1,1/2]]);
w := Vector[column]([7,0,1]);
for i from 1 to Size(v)[2] do v := v.M_n_0; od;
