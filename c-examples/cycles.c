/* Counts the derangements of 12 with three cycles, draws one, ranks it, and gets it back. */
#include <derange.h>

#include <inttypes.h>
#include <stdio.h>

enum { N = 12, CYCLES = 3, MIN_LENGTH = 2 };

static void print(const char *label, const uint32_t *images) {
    printf("%s:", label);
    for (int i = 0; i < N; i++) {
        printf(" %" PRIu32, images[i]);
    }
    putchar('\n');
}

int main(void) {
    uint32_t drawn[N];
    uint32_t again[N];
    char *count = NULL;
    char *rank = NULL;
    derange_rng *rng = NULL;
    derange_ranker *ranker = NULL;
    const int failed =
        derange_count_cycles(N, CYCLES, MIN_LENGTH, &count) || derange_rng_new(2026, 0, &rng) ||
        derange_with_cycles(rng, N, CYCLES, MIN_LENGTH, drawn) ||
        derange_ranker_new(N, CYCLES, MIN_LENGTH, &ranker) ||
        derange_ranker_rank(ranker, drawn, &rank) || derange_ranker_unrank(ranker, rank, again);
    if (failed) {
        fprintf(stderr, "%s\n", derange_last_error());
    } else {
        printf("count: %s\n", count);
        print("drawn", drawn);
        printf("rank: %s\n", rank);
        print("unranked", again);
    }
    derange_ranker_free(ranker);
    derange_rng_free(rng);
    derange_string_free(rank);
    derange_string_free(count);
    return failed;
}
