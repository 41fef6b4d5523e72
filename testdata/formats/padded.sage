# After the loop, v is [0, 1, 0].
v = matrix(ZZ, 1, 3, [1,0,0])
M_n_0 = matrix(ZZ, 3, 3, [[0,1,0],[0,1,0],[0,0,2]])
M_n_1 = matrix(QQ, 3, 3, [[0,0,0],[0,1,1],[0,-1,1/2]])
w = matrix(ZZ, 3, 1, [7,0,1])
for _ in range(v.ncols()):
    v = v * M_n_0
