% Two tanks in a row, and a third that the sensor cannot see.
A = [-1    0    0
      1   -0.5  0
      0.2  0   -2];
B = [1; 0; 0];
C = [0 1 0];
