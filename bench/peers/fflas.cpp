// The peer on FFLAS-FFPACK. It takes the arguments of flint.c for a prime below 2^26, and
// prints its seconds, without set-up, and an answer.
//
//   fflas mul P N     the product of two N x N matrices, and a checksum
//   fflas rank P N    the rank of the first of them
#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/modular-balanced.h>

#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

using Field = Givaro::ModularBalanced<double>;
using Matrix = std::vector<double>;

static Matrix filled(const Field &f, uint64_t p, size_t n) {
    static uint64_t state = 1;
    Matrix m(n * n);
    for (double &x : m) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        f.init(x, double((state >> 8) % p));
    }
    return m;
}

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    const bool product = std::string(argv[1]) == "mul";
    const uint64_t p = std::stoull(argv[2]);
    const size_t n = std::stoull(argv[3]);
    const Field f(p);
    const Matrix a = filled(f, p, n), b = filled(f, p, n);
    double best = 1e9;
    uint64_t answer = 0;
    for (int i = 0; i < 5; i++) {
        Matrix c = a;
        const auto start = std::chrono::steady_clock::now();
        if (product) {
            FFLAS::fgemm(f, FFLAS::FflasNoTrans, FFLAS::FflasNoTrans, n, n, n, f.one, a.data(), n, b.data(), n, f.zero, c.data(), n);
        } else {
            answer = FFPACK::Rank(f, n, n, c.data(), n);
        }
        best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        if (product) {
            answer = 0;
            for (double x : c) answer = 31 * answer + uint64_t(x < 0 ? x + p : x);
        }
    }
    std::printf("%g %lu\n", best, answer);
}
