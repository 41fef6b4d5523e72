//go:build !purego

#include "textflag.h"

// func addRowsIFMA(s *sums, weights, rows []uint64, pitch, cols int)
//
// The sums stay in the first-level cache, so that any number of columns up to a
// tile's takes the same loop.
TEXT ·addRowsIFMA(SB), NOSPLIT, $0-72
	MOVQ s+0(FP), DI
	MOVQ weights_base+8(FP), AX
	MOVQ weights_len+16(FP), CX
	MOVQ rows_base+32(FP), SI
	MOVQ pitch+56(FP), DX
	MOVQ cols+64(FP), R8

row:
	VPBROADCASTQ (AX), Z0
	XORQ         BX, BX

vector:
	VMOVDQU64   (SI)(BX*8), Z1
	VMOVDQU64   (DI)(BX*8), Z2
	VMOVDQU64   768(DI)(BX*8), Z3 // sums.hi
	VPMADD52LUQ Z1, Z0, Z2
	VPMADD52HUQ Z1, Z0, Z3
	VMOVDQU64   Z2, (DI)(BX*8)
	VMOVDQU64   Z3, 768(DI)(BX*8)
	ADDQ        $8, BX
	CMPQ        BX, R8
	JLT         vector

	ADDQ $8, AX
	LEAQ (SI)(DX*8), SI
	DECQ CX
	JNZ  row
	VZEROUPPER
	RET
