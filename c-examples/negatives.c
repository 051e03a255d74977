/* Negative pairs for a labelled batch: each item meets one of another class, and is met once. */
#include <derange.h>

#include <inttypes.h>
#include <stdio.h>

enum { BATCH = 12 };

int main(void) {
    const uint32_t classes[BATCH] = {7, 2, 7, 7, 0, 2, 9, 7, 0, 2, 7, 9};
    const uint64_t seed = 2026;
    const uint64_t step = 0; /* A stream for each training step makes any step repeatable. */
    uint32_t negative[BATCH];

    derange_rng *rng = NULL;
    const int failed =
        derange_rng_new(seed, step, &rng) || derange_grouped(rng, BATCH, classes, negative);
    derange_rng_free(rng);
    if (failed) {
        fprintf(stderr, "%s\n", derange_last_error());
        return 1;
    }
    for (int i = 0; i < BATCH; i++) {
        printf("item %d (class %" PRIu32 ") meets item %" PRIu32 " (class %" PRIu32 ")\n", i,
               classes[i], negative[i], classes[negative[i]]);
    }
    return 0;
}
