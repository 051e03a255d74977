/* The 2017 algorithm a second time, from its pseudocode, fed the same bounded draws as the
 * library's. It finds the minimum by searching, so that it also checks the library's lists. */
#include "check.h"

#include <stdbool.h>

enum { MOST = 12 };

/* The paper's rand(i): from 1 to i. */
static uint64_t roll(derange_rng *rng, uint64_t i) {
    uint64_t drawn = 0;
    OK(derange_rng_below(rng, i, &drawn));
    return drawn + 1;
}

static uint64_t subfactorial(uint64_t n) {
    return n < 2 ? 1 - n : (n - 1) * (subfactorial(n - 1) + subfactorial(n - 2));
}

static bool printed_coin(derange_rng *rng, uint64_t k) {
    return roll(rng, subfactorial(k) + subfactorial(k + 1)) <= subfactorial(k);
}

static bool small_coin(derange_rng *rng, uint64_t k) {
    for (;;) {
        const bool close = roll(rng, k + 2) == 1;
        uint64_t count = 1;
        while (count <= (close ? k : k + 1) && (count == 1 || roll(rng, count) == 1)) {
            count++;
        }
        if (count % 2 == 1) {
            return close;
        }
    }
}

static void sample(derange_rng *rng, bool (*coin)(derange_rng *, uint64_t), size_t n,
                   size_t *sigma) {
    for (size_t i = 1; i <= n; i++) {
        sigma[i] = i;
    }
    bool closed = true;
    for (size_t i = 1; i <= n - 1; i++) {
        size_t least = i;
        for (size_t j = i; j <= n; j++) {
            least = sigma[j] < sigma[least] ? j : least;
        }
        size_t j = least;
        if (i > 1 && !closed && coin(rng, n - i)) {
            closed = true;
        } else {
            j = roll(rng, n - i) + i - 1;
            j = j == least ? n : j;
            closed = false;
        }
        const size_t moved = sigma[i];
        sigma[i] = sigma[j];
        sigma[j] = moved;
    }
}

static void compare(uint32_t algorithm, bool (*coin)(derange_rng *, uint64_t)) {
    derange_rng *ours = NULL;
    derange_rng *theirs = NULL;
    OK(derange_rng_new(1, algorithm, &ours));
    OK(derange_rng_new(1, algorithm, &theirs));
    for (size_t n = 2; n <= MOST; n++) {
        for (int repeat = 0; repeat < 2000; repeat++) {
            size_t sigma[MOST + 1];
            uint32_t standard[MOST];
            sample(ours, coin, n, sigma);
            OK(derange_random_standard(theirs, algorithm, n, standard));
            for (size_t i = 1; i <= n; i++) {
                CHECK(sigma[i] == standard[i - 1] + 1);
            }
        }
    }
    derange_rng_free(ours);
    derange_rng_free(theirs);
}

int main(void) {
    compare(DERANGE_ALGORITHM_MIKAWA_TANAKA_PRINTED, printed_coin);
    compare(DERANGE_ALGORITHM_MIKAWA_TANAKA, small_coin);
    return 0;
}
