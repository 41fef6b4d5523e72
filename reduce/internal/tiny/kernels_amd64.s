//go:build !purego

// The AVX2 kernels. kernels.go says what each one computes.
//
// VPMADDWD multiplies sixteen pairs of words, and adds neighbours into eight sums of 32
// bits. Unpacking and packing both work within halves of a register, so the one undoes the
// order that the other makes.

#include "textflag.h"
#include "go_asm.h"

DATA constants<>+0(SB)/4, $0x39801805 // 1/Prime, as a float32
DATA constants<>+4(SB)/4, $const_Prime
DATA constants<>+8(SB)/2, $const_Prime
DATA constants<>+10(SB)/2, $const_half
DATA constants<>+12(SB)/2, $-const_half
GLOBL constants<>(SB), RODATA|NOPTR, $14

#define ZERO(y) VPXOR y, y, y

// The quotient is rounded in floating point, which leaves less than 0.7·Prime.
#define REDUCE(y) \
	VCVTDQ2PS y, Y12;        \
	VMULPS    Y14, Y12, Y12; \
	VCVTPS2DQ Y12, Y12;      \
	VPMULLD   Y15, Y12, Y12; \
	VPSUBD    Y12, y, y

// Subtracts the sums lo and hi from the vector at DI, and centres the result.
#define SUBTRACT(lo, hi) \
	VPBROADCASTD constants<>+0(SB), Y14;  \
	VPBROADCASTD constants<>+4(SB), Y15;  \
	REDUCE(lo);                           \
	REDUCE(hi);                           \
	VPACKSSDW    hi, lo, lo;              \
	VMOVDQU      (DI), hi;                \
	VPSUBW       lo, hi, lo;              \
	VPBROADCASTW constants<>+8(SB), Y13;  \
	VPBROADCASTW constants<>+10(SB), Y14; \
	VPBROADCASTW constants<>+12(SB), Y15; \
	VPCMPGTW     Y14, lo, Y14;            \
	VPCMPGTW     lo, Y15, Y15;            \
	VPAND        Y13, Y14, Y14;           \
	VPAND        Y13, Y15, Y15;           \
	VPSUBW       Y14, lo, lo;             \
	VPADDW       Y15, lo, lo;             \
	VMOVDQU      lo, (DI)

TEXT ·packAVX2(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ apart+24(FP), AX
	MOVQ x_base+32(FP), SI
	MOVQ x_len+40(FP), DX
	MOVQ y_base+56(FP), BX
	XORQ CX, CX

vector:
	VMOVDQU    (SI)(CX*2), Y0
	VMOVDQU    (BX)(CX*2), Y1
	VPUNPCKLWD Y1, Y0, Y2
	VPUNPCKHWD Y1, Y0, Y3
	VMOVDQU    Y2, (DI)
	VMOVDQU    Y3, 32(DI)
	LEAQ       (DI)(AX*2), DI
	ADDQ       $const_lanes, CX
	CMPQ       CX, DX
	JLT        vector
	VZEROUPPER
	RET

#define ROW(a, lo, hi) \
	VPBROADCASTD a, Y14;        \
	VPMADDWD     Y12, Y14, Y15; \
	VPADDD       Y15, lo, lo;   \
	VPMADDWD     Y13, Y14, Y14; \
	VPADDD       Y14, hi, hi

#define FINISH(lo, hi) \
	SUBTRACT(lo, hi);    \
	LEAQ (DI)(AX*2), DI; \
	DECQ BX;             \
	JEQ  done

TEXT ·tileAVX2(SB), NOSPLIT, $0-96
	MOVQ a_base+40(FP), R8
	MOVQ aPitch+64(FP), DX
	SHLQ $1, DX
	LEAQ (R8)(DX*2), R9
	ADDQ DX, R9 // row 3
	MOVQ panel_base+72(FP), SI
	MOVQ panel_len+80(FP), CX
	ZERO(Y0); ZERO(Y1); ZERO(Y2); ZERO(Y3); ZERO(Y4); ZERO(Y5)
	ZERO(Y6); ZERO(Y7); ZERO(Y8); ZERO(Y9); ZERO(Y10); ZERO(Y11)
	PCALIGN $64

pair:
	VMOVDQU (SI), Y12
	VMOVDQU 32(SI), Y13
	ROW((R8), Y0, Y1)
	ROW((R8)(DX*1), Y2, Y3)
	ROW((R8)(DX*2), Y4, Y5)
	ROW((R9), Y6, Y7)
	ROW((R9)(DX*1), Y8, Y9)
	ROW((R9)(DX*2), Y10, Y11)
	ADDQ    $64, SI
	ADDQ    $4, R8
	ADDQ    $4, R9
	SUBQ    $(2*const_lanes), CX
	JNE     pair

	MOVQ dst_base+0(FP), DI
	MOVQ dstPitch+24(FP), AX
	MOVQ rows+32(FP), BX
	FINISH(Y0, Y1)
	FINISH(Y2, Y3)
	FINISH(Y4, Y5)
	FINISH(Y6, Y7)
	FINISH(Y8, Y9)
	FINISH(Y10, Y11)

done:
	VZEROUPPER
	RET

// Loads the vector of a table whose index is at that place among the terms.
#define VECTOR(at, table, y) MOVL at(BX), AX; SHLQ $5, AX; VMOVDQU (table)(AX*1), y

TEXT ·mixAVX2(SB), NOSPLIT, $0-80
	MOVQ dst+0(FP), DI
	MOVQ x_base+8(FP), SI
	MOVQ factors_base+32(FP), DX
	MOVQ terms_base+56(FP), BX
	MOVQ terms_len+64(FP), CX
	ZERO(Y0)
	ZERO(Y1)

pair:
	VECTOR(0, SI, Y2)
	VECTOR(4, DX, Y3)
	VECTOR(8, SI, Y4)
	VECTOR(12, DX, Y5)
	VPUNPCKLWD Y4, Y2, Y6
	VPUNPCKHWD Y4, Y2, Y7
	VPUNPCKLWD Y5, Y3, Y8
	VPUNPCKHWD Y5, Y3, Y9
	VPMADDWD   Y8, Y6, Y6
	VPMADDWD   Y9, Y7, Y7
	VPADDD     Y6, Y0, Y0
	VPADDD     Y7, Y1, Y1
	ADDQ       $16, BX
	SUBQ       $2, CX
	JNE        pair
	SUBTRACT(Y0, Y1)
	VZEROUPPER
	RET
