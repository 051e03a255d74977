/* Draws with Mikawa and Tanaka's own algorithm, and shows both notations, from 1. */
#include <derange.h>

#include <inttypes.h>
#include <stdio.h>

enum { N = 13 };

static void print(const char *label, const uint32_t *entries) {
    printf("%s:", label);
    for (int i = 0; i < N; i++) {
        printf(" %" PRIu32, entries[i] + 1);
    }
    putchar('\n');
}

int main(void) {
    uint32_t standard[N];
    uint32_t images[N];
    derange_rng *rng = NULL;
    const int failed = derange_rng_new(2026, 0, &rng) ||
                       derange_random_standard(rng, DERANGE_ALGORITHM_MIKAWA_TANAKA, N, standard) ||
                       derange_from_standard(N, standard, images);
    derange_rng_free(rng);
    if (failed) {
        fprintf(stderr, "%s\n", derange_last_error());
        return 1;
    }
    print("standard", standard);
    print("one-line", images);
    return 0;
}
