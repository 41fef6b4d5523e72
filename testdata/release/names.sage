# A linear representation for SageMath
v = matrix(QQ, 1, 2, [1,-1/2])

#! M_x_0 is "\u00e9"
M_x_0 = matrix(QQ, 2, 2, [[1,-2/3],
[0,2]])

#! M_x_1 is "b"
M_x_1 = matrix(QQ, 2, 2, [[0,-3],
[0,0]])

w = matrix(QQ, 2, 1, [0,100])

