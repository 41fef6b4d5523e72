% After the loop, v is [0, 1, 0].
v = [1 0 0];
M_n_0 = [0 1 0; 0 1 0; 0 0 2];
M_n_1 = [0 0 0; 0 1 1; 0 -1 1/2];
w = [7; 0; 1];
for i = 1:size(v, 2), v = v * M_n_0; end
