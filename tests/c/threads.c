/* Every path that uses or shares threads. tests/races runs this under a race detector. */
#include "check.h"

#include <pthread.h>
#include <string.h>

enum { THREADS = 4, PEOPLE = 60, ITEMS = 8400000 };

static void batches(size_t n) {
    const size_t rows = (ITEMS / 4) / n;
    uint32_t *alone = calloc(2 * rows * n, sizeof *alone);
    CHECK(alone != NULL);
    OK(derange_batch(1, 0, rows, n, 1, alone));
    OK(derange_batch(1, 0, rows, n, THREADS, alone + (rows * n)));
    CHECK(memcmp(alone, alone + (rows * n), rows * n * sizeof *alone) == 0);
    free(alone);
}

static uint64_t *huge(uint32_t threads) {
    uint64_t *items = malloc(ITEMS * sizeof *items);
    derange_rng *rng = NULL;
    CHECK(items != NULL);
    for (size_t i = 0; i < ITEMS; i++) {
        items[i] = i;
    }
    OK(derange_rng_new(1, 0, &rng));
    OK(derange_array_parallel(rng, items, ITEMS, sizeof *items, threads));
    derange_rng_free(rng);
    return items;
}

static derange_rules *rules;

static void *draw(void *out) {
    derange_rng *rng = NULL;
    OK(derange_rng_new(1, 0, &rng));
    for (int round = 0; round < 100; round++) {
        OK(derange_constrained(rng, rules, out));
        CHECK(derange_random(rng, 1, out) == DERANGE_ERROR_IMPOSSIBLE);
        CHECK(strstr(derange_last_error(), "n = 1") != NULL);
    }
    derange_rng_free(rng);
    return NULL;
}

/* The threads race to prepare the rules. */
static void shared_rules(void) {
    static uint32_t labels[PEOPLE], outs[THREADS][PEOPLE];
    for (uint32_t i = 0; i < PEOPLE; i++) {
        labels[i] = i % 3;
    }
    OK(derange_rules_new(PEOPLE, &rules));
    OK(derange_rules_set_groups(rules, labels));
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        CHECK(pthread_create(&threads[i], NULL, draw, outs[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
        CHECK(memcmp(outs[0], outs[i], sizeof outs[0]) == 0);
    }
    derange_rules_free(rules);
}

int main(void) {
    batches(12);
    batches(1000);
    uint64_t *alone = huge(1);
    for (uint32_t threads = 2; threads <= THREADS; threads += 2) {
        uint64_t *items = huge(threads);
        CHECK(memcmp(alone, items, ITEMS * sizeof *items) == 0);
        free(items);
    }
    free(alone);
    shared_rules();
    return 0;
}
