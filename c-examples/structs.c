/* Deranges an array of structs in place: nobody keeps their desk. */
#include <derange.h>

#include <stdio.h>

struct worker {
    const char *name;
    int old_desk;
};

int main(void) {
    struct worker desks[] = {{"Ada", 0}, {"Bo", 1}, {"Cy", 2}, {"Di", 3}, {"Ed", 4}};
    const size_t n = sizeof desks / sizeof desks[0];

    derange_rng *rng = NULL;
    const int failed =
        derange_rng_new(2026, 0, &rng) || derange_array(rng, desks, n, sizeof desks[0]);
    derange_rng_free(rng);
    if (failed) {
        fprintf(stderr, "%s\n", derange_last_error());
        return 1;
    }
    for (size_t desk = 0; desk < n; desk++) {
        printf("%s moves from desk %d to desk %zu\n", desks[desk].name, desks[desk].old_desk, desk);
    }
    return 0;
}
