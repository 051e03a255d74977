/* Uses both members of our archive beside another Rust library and libm. */
#include "../c/check.h"

#include <errno.h>
#include <math.h>
#include <string.h>

int other_catches_a_panic(void);

int main(void) {
    volatile double negative = -1;
    errno = 0;
    CHECK(isnan(sqrt(negative)) && errno == EDOM);

    /* One member fails, and the other reports it. */
    char *count = NULL;
    CHECK(derange_count(2000000, &count) == DERANGE_ERROR_LIMIT);
    CHECK(strstr(derange_last_error(), "2000000") != NULL);

    derange_rng *rng = NULL;
    uint32_t out[9];
    OK(derange_rng_new(1, 0, &rng));
    OK(derange_with_cycles(rng, 9, 3, 2, out));
    OK(derange_check(9, out));
    derange_rng_free(rng);
    CHECK(other_catches_a_panic());
    return 0;
}
