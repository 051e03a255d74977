/* Estimates !12 = 176214841 from biased draws, by their importance weights. */
#include <derange.h>

#include <stdio.h>

enum { N = 12, ATTEMPTS = 100000 };

int main(void) {
    derange_rng *rng = NULL;
    derange_status status = derange_rng_new(2026, 0, &rng);
    double total = 0;
    for (int i = 0; i < ATTEMPTS && status == DERANGE_OK; i++) {
        uint32_t images[N];
        double weight = 0; /* A failed attempt counts, with weight 0. */
        status = derange_approx_sis_weighted(rng, N, images, &weight);
        status = status == DERANGE_ERROR_ATTEMPT_FAILED ? DERANGE_OK : status;
        total += weight;
    }
    derange_rng_free(rng);
    if (status != DERANGE_OK) {
        fprintf(stderr, "%s\n", derange_last_error());
        return 1;
    }

    double estimate = total / ATTEMPTS;
    for (int i = 2; i <= N; i++) {
        estimate *= i;
    }
    printf("!%d is about %.0f\n", N, estimate);
    return 0;
}
