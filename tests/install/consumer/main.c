#include <derange.h>

#include <stdio.h>

int main(void) {
    derange_rng *rng = NULL;
    uint32_t out[10];
    if (derange_rng_new(1, 0, &rng) != DERANGE_OK || derange_random(rng, 10, out) != DERANGE_OK) {
        return 1;
    }
    for (int i = 0; i < 10; i++) {
        printf("%u ", (unsigned)out[i]);
    }
    puts("");
    derange_rng_free(rng);
    return 0;
}
