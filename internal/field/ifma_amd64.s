//go:build !purego

// The AVX-512 IFMA kernels. kernels.go says what each one computes.

#include "textflag.h"
#include "go_asm.h"

#define PLANE (const_tileSize*8) // bytes from limb to limb of a wide number

#define P     Z31
#define INV   Z30
#define MASK  Z29
#define RECIP Z28

// Leaves for another kernel unless the tier is this one.
#define OR_LOWER(avx2, portable) \
	CMPB ·inUse(SB), $const_tierAVX2; \
	JHI  4(PC);                       \
	JEQ  2(PC);                       \
	JMP  portable(SB);                \
	JMP  avx2(SB)

#define ZERO(z) VPXORQ z, z, z

#define LOAD_MASK(r) MOVQ $const_limbMask, r; VPBROADCASTQ r, MASK

// Loads the constants of the modulus at m, and leaves m pointing at its limbs.
#define LOAD_MODULUS(m) \
	VPBROADCASTQ modulus_inv(m), INV;     \
	VPBROADCASTQ modulus_recip(m), RECIP; \
	MOVQ         modulus_p(m), m;         \
	VPBROADCASTQ (m), P

// From [0, 2p) and from (−p, p) to [0, p): the wrong choice is the larger, unsigned.
#define LOWER(x, t) VPSUBQ P, x, t; VPMINUQ t, x, x
#define LIFT(x, t)  VPADDQ P, x, t; VPMINUQ t, x, x

// One Montgomery step: hi += (lo + q·p) / 2^52.
#define STEP(lo, hi, q) \
	ZERO(q);                 \
	VPMADD52LUQ INV, lo, q;  \
	VPMADD52LUQ P, q, lo;    \
	VPMADD52HUQ P, q, hi;    \
	VPSRLQ      $52, lo, lo; \
	VPADDQ      lo, hi, hi

// Reduces Z0 + Z1·2^52 and brings it into dst, as mode says.
#define REDC_ONE(dst, mode) \
	STEP(Z0, Z1, Z2);     \
	ZERO(Z0);             \
	STEP(Z1, Z0, Z2);     \
	LOWER(Z0, Z2);        \
	TESTQ     mode, mode; \
	JEQ       store;      \
	JLT       subtract;   \
	VPADDQ    dst, Z0, Z0; \
	LOWER(Z0, Z2);        \
	JMP       store;      \
subtract:                     \
	VMOVDQU64 dst, Z1;    \
	VPSUBQ    Z0, Z1, Z0; \
	LIFT(Z0, Z2);         \
store:                        \
	VMOVDQU64 Z0, dst

// Here b is packed row by row, sixteen words each.
TEXT ·pack(SB), NOSPLIT, $0-72
	OR_LOWER(·packAVX2, ·packGo)
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ pitch+48(FP), AX
	MOVQ depth+56(FP), CX
	MOVQ cols+64(FP), DX
	ZERO(Z1)

row:
	VMOVDQU64 (SI), Z0
	CMPQ      DX, $8
	JLE       2(PC)
	VMOVDQU64 64(SI), Z1
	VMOVDQU64 Z0, (DI)
	VMOVDQU64 Z1, 64(DI)
	LEAQ      (SI)(AX*8), SI
	ADDQ      $128, DI
	DECQ      CX
	JNE       row
	VZEROUPPER
	RET

// Points r at row i of a; rows past the last repeat it.
#define NEXT_ROW(i, prev, r) \
	LEAQ    (prev)(AX*8), r; \
	CMPQ    BX, $i;          \
	CMOVQLE prev, r

#define ZERO4(a, b, c, d) ZERO(a); ZERO(b); ZERO(c); ZERO(d)

#define TILE_ROW(r, t, lo0, lo1, hi0, hi1) \
	VPBROADCASTQ (r)(CX*8), t; \
	VPMADD52LUQ  Z24, t, lo0;  \
	VPMADD52HUQ  Z24, t, hi0;  \
	VPMADD52LUQ  Z25, t, lo1;  \
	VPMADD52HUQ  Z25, t, hi1

#define SAVE_ROW(i, lo0, lo1, hi0, hi1) \
	VMOVDQU64 lo0, (sums_lo+128*i)(DI);    \
	VMOVDQU64 lo1, (sums_lo+128*i+64)(DI); \
	VMOVDQU64 hi0, (sums_hi+128*i)(DI);    \
	VMOVDQU64 hi1, (sums_hi+128*i+64)(DI)

TEXT ·tile(SB), NOSPLIT, $0-16
	OR_LOWER(·tileAVX2, ·tileGo)
	MOVQ t+8(FP), DI
	MOVQ tileArgs_a(DI), R8
	MOVQ tileArgs_b(DI), SI
	MOVQ tileArgs_pitch(DI), AX
	MOVQ tileArgs_rows(DI), BX
	NEXT_ROW(1, R8, R9)
	NEXT_ROW(2, R9, R10)
	NEXT_ROW(3, R10, R11)
	NEXT_ROW(4, R11, R12)
	NEXT_ROW(5, R12, R13)
	ZERO4(Z0, Z1, Z2, Z3)
	ZERO4(Z4, Z5, Z6, Z7)
	ZERO4(Z8, Z9, Z10, Z11)
	ZERO4(Z12, Z13, Z14, Z15)
	ZERO4(Z16, Z17, Z18, Z19)
	ZERO4(Z20, Z21, Z22, Z23)
	MOVQ tileArgs_pairs(DI), BX
	XORQ AX, AX                 // the word of a's rows at which this limb starts

pair:
	MOVQ AX, CX
	MOVQ tileArgs_depth(DI), DX
	ADDQ AX, DX
	PCALIGN $64

term:
	VMOVDQU64 (SI), Z24
	VMOVDQU64 64(SI), Z25
	TILE_ROW(R8, Z26, Z0, Z1, Z2, Z3)
	TILE_ROW(R9, Z27, Z4, Z5, Z6, Z7)
	TILE_ROW(R10, Z28, Z8, Z9, Z10, Z11)
	TILE_ROW(R11, Z29, Z12, Z13, Z14, Z15)
	TILE_ROW(R12, Z30, Z16, Z17, Z18, Z19)
	TILE_ROW(R13, Z31, Z20, Z21, Z22, Z23)
	ADDQ      $128, SI
	INCQ      CX
	CMPQ      CX, DX
	JNE       term
	ADDQ      tileArgs_stride(DI), AX
	DECQ      BX
	JNE       pair

	MOVQ s+0(FP), DI
	SAVE_ROW(0, Z0, Z1, Z2, Z3)
	SAVE_ROW(1, Z4, Z5, Z6, Z7)
	SAVE_ROW(2, Z8, Z9, Z10, Z11)
	SAVE_ROW(3, Z12, Z13, Z14, Z15)
	SAVE_ROW(4, Z16, Z17, Z18, Z19)
	SAVE_ROW(5, Z20, Z21, Z22, Z23)
	VZEROUPPER
	RET

TEXT ·finishOne(SB), NOSPLIT, $0-72
	OR_LOWER(·finishOneAVX2, ·finishOneGo)
	MOVQ dst_base+0(FP), DI
	MOVQ pitch+24(FP), AX
	MOVQ s+32(FP), SI
	MOVQ rows+40(FP), BX
	MOVQ cols+48(FP), DX
	MOVQ mode+56(FP), R8
	MOVQ m+64(FP), R9
	LOAD_MODULUS(R9)

row:
	XORQ CX, CX

vector:
	VMOVDQU64 sums_lo(SI)(CX*8), Z0
	VMOVDQU64 sums_hi(SI)(CX*8), Z1
	REDC_ONE((DI)(CX*8), R8)
	ADDQ      $8, CX
	CMPQ      CX, DX
	JNE       vector
	LEAQ      (DI)(AX*8), DI
	ADDQ      $128, SI
	DECQ      BX
	JNE       row
	VZEROUPPER
	RET

TEXT ·mulOne(SB), NOSPLIT, $0-96
	OR_LOWER(·mulOneAVX2, ·mulOneGo)
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), DX
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), BX
	MOVQ step+72(FP), AX
	MOVQ mode+80(FP), R8
	MOVQ m+88(FP), R9
	LOAD_MODULUS(R9)
	XORQ CX, CX

vector:
	VMOVDQU64   (SI)(CX*8), Z2
	ZERO(Z0)
	ZERO(Z1)
	VPMADD52LUQ (BX), Z2, Z0
	VPMADD52HUQ (BX), Z2, Z1
	REDC_ONE((DI)(CX*8), R8)
	LEAQ        (BX)(AX*8), BX
	ADDQ        $8, CX
	CMPQ        CX, DX
	JLT         vector
	VZEROUPPER
	RET

#define ADD_TO(z, mem) VPADDQ mem, z, z; VMOVDQU64 z, mem

TEXT ·spread(SB), NOSPLIT, $0-32
	OR_LOWER(·spreadAVX2, ·spreadGo)
	MOVQ t_base+0(FP), DI
	MOVQ s+24(FP), SI
	LOAD_MASK(CX)
	XORQ CX, CX

vector:
	VPANDQ sums_lo(SI)(CX*1), MASK, Z0
	VPANDQ sums_hi(SI)(CX*1), MASK, Z1
	VPSRLQ $52, sums_lo(SI)(CX*1), Z2
	VPSRLQ $52, sums_hi(SI)(CX*1), Z3
	VPADDQ Z2, Z1, Z1
	ADD_TO(Z0, (DI)(CX*1))
	ADD_TO(Z1, PLANE(DI)(CX*1))
	ADD_TO(Z3, (2*PLANE)(DI)(CX*1))
	ADDQ   $64, CX
	CMPQ   CX, $PLANE
	JNE    vector
	VZEROUPPER
	RET

// One column of the long multiplication: R12 pairs, from x at R10 upward and y
// at R11 downward. Z0 holds the high halves of the column before.
#define COLUMN(loop) \
	MOVQ        R10, AX;       \
	MOVQ        R11, DX;       \
	MOVQ        R12, CX;       \
	ZERO(Z1);                  \
	ZERO(Z4);                  \
loop:                              \
	VMOVDQU64   (AX), Z2;      \
	VMOVDQU64   (DX), Z3;      \
	VPMADD52LUQ Z3, Z2, Z4;    \
	VPMADD52HUQ Z3, Z2, Z1;    \
	ADDQ        R8, AX;        \
	SUBQ        R9, DX;        \
	DECQ        CX;            \
	JNE         loop;          \
	VPADDQ      Z4, Z0, Z0;    \
	VMOVDQU64   Z0, (R13);     \
	VMOVDQA64   Z1, Z0;        \
	ADDQ        $PLANE, R13

TEXT ·mulWide(SB), NOSPLIT, $0-112
	OR_LOWER(·mulWideAVX2, ·mulWideGo)
	MOVQ xStride+48(FP), R8
	MOVQ y_base+56(FP), BX
	MOVQ yStride+80(FP), R9
	SHLQ $3, R8
	SHLQ $3, R9
	XORQ SI, SI

vector:
	MOVQ t_base+0(FP), R13
	MOVQ x_base+24(FP), R10
	LEAQ (R13)(SI*8), R13
	LEAQ (R10)(SI*8), R10
	MOVQ BX, R11
	MOVQ $1, R12
	ZERO(Z0)

rising:
	COLUMN(risingPair)
	ADDQ R9, R11
	INCQ R12
	CMPQ R12, limbs+104(FP)
	JNE  rising

falling:
	COLUMN(fallingPair)
	ADDQ R8, R10
	DECQ R12
	JNE  falling

	VMOVDQU64 Z0, (R13)
	ZERO(Z0)
	VMOVDQU64 Z0, PLANE(R13)
	MOVQ      step+88(FP), AX
	LEAQ      (BX)(AX*8), BX
	ADDQ      $8, SI
	CMPQ      SI, n+96(FP)
	JLT       vector
	VZEROUPPER
	RET

TEXT ·redc(SB), NOSPLIT, $0-40
	OR_LOWER(·redcAVX2, ·redcGo)
	MOVQ t_base+0(FP), DI
	MOVQ n+24(FP), DX
	MOVQ m+32(FP), R9
	MOVQ (modulus_p+8)(R9), R8 // L
	LOAD_MODULUS(R9)
	MOVQ R8, BX

step:
	XORQ CX, CX

vector:
	LEAQ      (DI)(CX*8), SI
	VMOVDQU64 (SI), Z0
	ZERO(Z1)
	STEP(Z0, Z1, Z2)
	MOVQ      $1, AX

limb:
	ADDQ         $PLANE, SI
	VPBROADCASTQ (R9)(AX*8), Z3
	VPADDQ       (SI), Z1, Z0
	VPMADD52LUQ  Z3, Z2, Z0
	VMOVDQU64    Z0, (SI)
	ZERO(Z1)
	VPMADD52HUQ  Z3, Z2, Z1
	INCQ         AX
	CMPQ         AX, R8
	JNE          limb

	ADD_TO(Z1, PLANE(SI))
	ADDQ $8, CX
	CMPQ CX, DX
	JLT  vector
	ADDQ $PLANE, DI
	DECQ BX
	JGE  step
	VZEROUPPER
	RET

// Stores the low limb of Z1 at R11, and keeps the carry.
#define CARRY \
	VPANDQ    MASK, Z1, Z2;     \
	VMOVDQU64 Z2, (R11);        \
	VPSRAQ    $52, Z1, Z1;      \
	LEAQ      (R11)(R12*8), R11

TEXT ·fold(SB), NOSPLIT, $0-80
	OR_LOWER(·foldAVX2, ·foldGo)
	MOVQ         dst_base+0(FP), DI
	MOVQ         dstStride+24(FP), R12
	MOVQ         src_base+32(FP), SI
	MOVQ         srcStride+56(FP), R13
	MOVQ         n+64(FP), CX
	MOVQ         m+72(FP), R9
	MOVQ         (modulus_p+8)(R9), R8 // L
	LOAD_MODULUS(R9)
	LOAD_MASK(AX)
	MOVQ         $0x4330000000000000, AX // 2^52 as a float
	VPBROADCASTQ AX, Z27
	LEAQ         -2(R8), DX
	IMULQ        R13, DX                 // limb L−2
	LEAQ         (DX)(R13*1), BX         // limb L−1

vector:
	VCVTQQ2PD   (SI)(DX*8), Z0
	VCVTQQ2PD   (SI)(BX*8), Z1
	VFMADD231PD Z27, Z1, Z0
	VMULPD      RECIP, Z0, Z0
	VCVTPD2QQ   Z0, Z0
	MOVQ        SI, R10
	MOVQ        DI, R11
	XORQ        AX, AX
	ZERO(Z1)

subtract:
	VPMULLQ.BCST (R9)(AX*8), Z0, Z2
	VMOVDQU64    (R10), Z3
	VPSUBQ       Z2, Z3, Z3
	VPADDQ       Z3, Z1, Z1
	CARRY
	LEAQ         (R10)(R13*8), R10
	INCQ         AX
	CMPQ         AX, R8
	JNE          subtract

	VMOVDQA64 Z1, Z0 // all ones where the difference is negative
	MOVQ      DI, R11
	XORQ      AX, AX
	ZERO(Z1)

restore:
	VPANDQ.BCST (R9)(AX*8), Z0, Z2
	VPADDQ      (R11), Z2, Z2
	VPADDQ      Z2, Z1, Z1
	CARRY
	INCQ        AX
	CMPQ        AX, R8
	JNE         restore

	ADDQ $64, SI
	ADDQ $64, DI
	SUBQ $8, CX
	JGT  vector
	VZEROUPPER
	RET

// Points AX at this stretch of the row of the term at R11, with its weight in Z8.
#define NEXT_TERM \
	MOVQ         term_row(R11), AX;    \
	IMULQ        DX, AX;               \
	ADDQ         CX, AX;               \
	VPBROADCASTQ term_weight(R11), Z8; \
	ADDQ         $term__size, R11

#define WEIGH(i, sum, t) VMOVDQU64 (64*i)(SI)(AX*8), t; VPMULLQ t, Z8, t; VPADDQ t, sum, sum

#define FOLD_ONE(x, q) \
	VCVTQQ2PD x, q;        \
	VMULPD    RECIP, q, q; \
	VCVTPD2QQ q, q;        \
	VPMULLQ   P, q, q;     \
	VPSUBQ    q, x, x;     \
	LIFT(x, q)

TEXT ·combine(SB), NOSPLIT, $0-104
	OR_LOWER(·combineAVX2, ·combineGo)
	MOVQ  dst_base+0(FP), DI
	MOVQ  dst_len+8(FP), DX
	MOVQ  base_base+24(FP), BX
	MOVQ  src_base+48(FP), SI
	MOVQ  terms_base+72(FP), R8
	MOVQ  terms_len+80(FP), R10
	SHLQ  $4, R10
	ADDQ  R8, R10
	MOVQ  m+96(FP), R9
	XORQ  CX, CX
	TESTQ R9, R9
	JEQ   four
	LOAD_MODULUS(R9)

four:
	LEAQ      32(CX), AX
	CMPQ      AX, DX
	JGT       one
	MOVQ      R8, R11
	ZERO4(Z0, Z1, Z2, Z3)
	TESTQ     BX, BX
	JEQ       fourTerm
	VMOVDQU64 (BX)(CX*8), Z0
	VMOVDQU64 64(BX)(CX*8), Z1
	VMOVDQU64 128(BX)(CX*8), Z2
	VMOVDQU64 192(BX)(CX*8), Z3

fourTerm:
	NEXT_TERM
	WEIGH(0, Z0, Z4)
	WEIGH(1, Z1, Z5)
	WEIGH(2, Z2, Z6)
	WEIGH(3, Z3, Z7)
	CMPQ  R11, R10
	JNE   fourTerm
	TESTQ R9, R9
	JEQ   fourStore
	FOLD_ONE(Z0, Z4)
	FOLD_ONE(Z1, Z5)
	FOLD_ONE(Z2, Z6)
	FOLD_ONE(Z3, Z7)

fourStore:
	VMOVDQU64 Z0, (DI)(CX*8)
	VMOVDQU64 Z1, 64(DI)(CX*8)
	VMOVDQU64 Z2, 128(DI)(CX*8)
	VMOVDQU64 Z3, 192(DI)(CX*8)
	ADDQ      $32, CX
	JMP       four

one:
	CMPQ      CX, DX
	JGE       done
	MOVQ      R8, R11
	ZERO(Z0)
	TESTQ     BX, BX
	JEQ       oneTerm
	VMOVDQU64 (BX)(CX*8), Z0

oneTerm:
	NEXT_TERM
	WEIGH(0, Z0, Z4)
	CMPQ  R11, R10
	JNE   oneTerm
	TESTQ R9, R9
	JEQ   oneStore
	FOLD_ONE(Z0, Z4)

oneStore:
	VMOVDQU64 Z0, (DI)(CX*8)
	ADDQ      $8, CX
	JMP       one

done:
	VZEROUPPER
	RET

#define GET(i, z) CMPQ CX, $i; JLE shuffle; VMOVDQU64 (SI), z; LEAQ (SI)(AX*8), SI
#define PUT(i, z) CMPQ DX, $i; JLE next; VMOVDQU64 z, (R8); LEAQ (R8)(BX*8), R8

#define WORDS(a, b, even, odd)  VPUNPCKLQDQ b, a, even; VPUNPCKHQDQ b, a, odd
#define BLOCKS(a, b, even, odd) VSHUFI64X2 $0x88, b, a, even; VSHUFI64X2 $0xdd, b, a, odd

TEXT ·transposeStrip(SB), NOSPLIT, $0-80
	OR_LOWER(·transposeStripAVX2, ·transposeStripGo)
	MOVQ dst_base+0(FP), DI
	MOVQ dstPitch+24(FP), BX
	MOVQ src_base+32(FP), SI
	MOVQ srcPitch+56(FP), AX
	MOVQ rows+64(FP), CX
	MOVQ cols+72(FP), DX

square:
	ZERO4(Z0, Z1, Z2, Z3)
	ZERO4(Z4, Z5, Z6, Z7)
	GET(0, Z0)
	GET(1, Z1)
	GET(2, Z2)
	GET(3, Z3)
	GET(4, Z4)
	GET(5, Z5)
	GET(6, Z6)
	GET(7, Z7)

shuffle:
	WORDS(Z0, Z1, Z16, Z17)
	WORDS(Z2, Z3, Z18, Z19)
	WORDS(Z4, Z5, Z20, Z21)
	WORDS(Z6, Z7, Z22, Z23)
	BLOCKS(Z16, Z18, Z0, Z2)
	BLOCKS(Z17, Z19, Z1, Z3)
	BLOCKS(Z20, Z22, Z4, Z6)
	BLOCKS(Z21, Z23, Z5, Z7)
	BLOCKS(Z0, Z4, Z16, Z20)
	BLOCKS(Z1, Z5, Z17, Z21)
	BLOCKS(Z2, Z6, Z18, Z22)
	BLOCKS(Z3, Z7, Z19, Z23)
	MOVQ DI, R8
	PUT(0, Z16)
	PUT(1, Z17)
	PUT(2, Z18)
	PUT(3, Z19)
	PUT(4, Z20)
	PUT(5, Z21)
	PUT(6, Z22)
	PUT(7, Z23)

next:
	ADDQ $64, DI
	SUBQ $8, CX
	JGT  square
	VZEROUPPER
	RET

#define RETIRE \
	VMOVDQU64 Z0, (DI)(DX*4);   \
	ADDQ      $Instr__size, SI; \
	DECQ      CX;               \
	JNE       fetch;            \
	JMP       done

TEXT ·run(SB), NOSPLIT, $0-56
	OR_LOWER(·runAVX2, ·runGo)
	MOVQ      code_base+0(FP), SI
	MOVQ      code_len+8(FP), CX
	MOVQ      regs_base+24(FP), DI
	MOVQ      l+48(FP), AX
	VMOVDQU64 Lanes_p(AX), P
	VMOVDQU64 Lanes_inv(AX), INV
	TESTQ     CX, CX
	JEQ       done
	PCALIGN   $64

fetch:
	MOVL      Instr_head(SI), DX
	MOVL      Instr_A(SI), AX
	MOVL      Instr_tail(SI), BX
	SHLQ      $6, AX
	SHLQ      $6, BX
	VMOVDQU64 (DI)(AX*1), Z1
	VMOVDQU64 (DI)(BX*1), Z2
	BTRL      $1, DX             // without its operation, head is 16·Dst
	JCS       multiply
	BTRL      $0, DX
	JCS       subtract
	VPADDQ    Z2, Z1, Z0
	LOWER(Z0, Z1)
	RETIRE

subtract:
	VPSUBQ Z2, Z1, Z0
	LIFT(Z0, Z1)
	RETIRE

multiply:
	ZERO4(Z0, Z3, Z4, Z5)
	VPMADD52LUQ Z2, Z1, Z3
	VPMADD52HUQ Z2, Z1, Z0
	VPMADD52LUQ INV, Z3, Z4
	VPMADD52HUQ P, Z4, Z5
	VPSUBQ      Z5, Z0, Z0
	LIFT(Z0, Z1)
	RETIRE

done:
	VZEROUPPER
	RET
