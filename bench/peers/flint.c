/* The peers on FLINT. Each prints its seconds, without set-up, and an answer.
 *
 *   flint mul P N          the product of two N x N matrices, and a checksum
 *   flint rank P N R       the rank of a dense N x N matrix of rank R
 *   flint flat P FILE      the value of a flat circuit without variables
 */
#include <flint/nmod_mat.h>
#include <flint/nmod_vec.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { REPEATS = 5 };

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* The sequence that kernel.go fills its matrices with. */
static ulong next(ulong p) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 8) % p;
}

static void fill(nmod_mat_t m, slong n, ulong p) {
    nmod_mat_init(m, n, n, p);
    for (slong i = 0; i < n * n; i++) nmod_mat_entry(m, i / n, i % n) = next(p);
}

static void mul(ulong p, slong n) {
    nmod_mat_t a, b, c;
    fill(a, n, p);
    fill(b, n, p);
    nmod_mat_init(c, n, n, p);
    double best = 1e9;
    for (int i = 0; i < REPEATS; i++) {
        double start = now();
        nmod_mat_mul(c, a, b);
        best = fmin(best, now() - start);
    }
    ulong sum = 0;
    for (slong i = 0; i < n * n; i++) sum = 31 * sum + nmod_mat_entry(c, i / n, i % n);
    printf("%g %lu\n", best, sum);
}

static void rank(ulong p, slong n, slong r) {
    nmod_mat_t a;
    fill(a, n, p);
    for (slong i = r; i < n; i++) _nmod_vec_add(a->rows[i], a->rows[i % r], a->rows[(i + 1) % r], n, a->mod);
    double start = now();
    slong found = nmod_mat_rank(a);
    printf("%g %ld\n", now() - start, found);
}

typedef struct { uint32_t dst, a, b, op; } gate;

/* Gives each value a register, reused once it is dead, so that the interpreter
 * works in the first-level cache as far as the circuit allows. */
static uint32_t *allocate(gate *code, size_t n, size_t names, uint32_t output) {
    uint32_t *reg = calloc(names, sizeof *reg), *spare = malloc(names * sizeof *spare), spares = 0, used = 1;
    char *computed = calloc(names, 1);
    for (size_t i = 0; i < n; i++) computed[code[i].dst] = 1;
#define USE(x) (reg[x] ? reg[x] : (reg[x] = spares && computed[x] ? spare[--spares] : used++))
    USE(output);
    for (gate *g = code + n; g-- > code;) {
        if ((g->dst = reg[g->dst])) spare[spares++] = g->dst;
        g->a = USE(g->a);
        g->b = USE(g->b);
    }
    free(spare);
    free(computed);
    return reg;
}

static void flat(ulong p, const char *path) {
    FILE *f = fopen(path, "r");
    if (!f) { perror(path); exit(2); }
    nmod_t mod;
    nmod_init(&mod, p);
    char *line = NULL, *at;
    size_t size = 0, names = 0, n = 0;
    while (getline(&line, &size, f) > 0) names++;
    rewind(f);
    gate *code = malloc(names * sizeof *code);
    ulong *constant = calloc(names, sizeof *constant), *v = calloc(names + 1, sizeof *v);
    uint32_t output = 0;
    while (getline(&line, &size, f) > 0) {
        if (sscanf(line, "output(g%u", &output) == 1 || line[0] != 'g') continue;
        uint32_t dst = strtoul(line + 1, &at, 10);
        if (at[3] == 'g') {
            uint32_t a = strtoul(at + 4, &at, 10);
            code[n++] = (gate){dst, a, strtoul(at + 4, NULL, 10), at[1]};
        } else {
            for (at += 3; *at >= '0'; at++) constant[dst] = (10 * constant[dst] + *at - '0') % p;
        }
    }
    uint32_t *reg = allocate(code, n, names, output);
    for (size_t i = 0; i < names; i++) if (constant[i]) v[reg[i]] = constant[i];
    double best = 1e9;
    for (int i = 0; i < REPEATS; i++) {
        double start = now();
        for (const gate *g = code; g < code + n; g++) {
            ulong a = v[g->a], b = v[g->b];
            v[g->dst] = g->op == '*' ? nmod_mul(a, b, mod) : g->op == '+' ? _nmod_add(a, b, mod) : _nmod_sub(a, b, mod);
        }
        best = fmin(best, now() - start);
    }
    printf("%g %lu\n", best, v[reg[output]]);
}

int main(int argc, char **argv) {
    if (argc == 4 && !strcmp(argv[1], "mul")) mul(atol(argv[2]), atol(argv[3]));
    else if (argc == 5 && !strcmp(argv[1], "rank")) rank(atol(argv[2]), atol(argv[3]), atol(argv[4]));
    else if (argc == 4 && !strcmp(argv[1], "flat")) flat(atol(argv[2]), argv[3]);
    else return 2;
    return 0;
}
