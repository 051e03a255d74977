/* Replays tests/golden.txt, which explains its format, at every vector level. */
#include "check.h"

#include <inttypes.h>
#include <string.h>

struct row {
    char name[32];
    uint64_t seed, stream, n, a, b, digest;
};

static uint64_t absorb(uint64_t digest, uint64_t value) { return (digest * 1000003) + value + 1; }

/* Writes 32-bit values to out, and returns how many; or 0 for a row of another kind. */
static size_t narrow(derange_rng *rng, const struct row *row, uint32_t *out) {
    const size_t n = row->n;
#define CASE(function, count, ...)                                                                 \
    if (strcmp(row->name, #function) == 0) {                                                       \
        OK(derange_##function(__VA_ARGS__, out));                                                  \
        return (count);                                                                            \
    }
    CASE(random, n, rng, n)
    return 0;
}

/* The same for 64-bit values. */
static size_t wide(derange_rng *rng, const struct row *row, uint64_t *out) {
    CASE(random64, row->n, rng, row->n)
    CASE(rng_below, 1, rng, row->n)
    CHECK(strcmp(row->name, "array") == 0);
    for (size_t i = 0; i < row->n; i++) {
        out[i] = i;
    }
    OK(derange_array(rng, out, row->n, sizeof *out));
    return row->n;
}

static uint64_t replay(const struct row *row, uint32_t level) {
    enum { ROOM = 2200000 };
    static uint32_t narrow_out[ROOM];
    static uint64_t wide_out[ROOM];
    derange_rng *rng = NULL;
    OK(derange_rng_new(row->seed, row->stream, &rng));
    OK(derange_rng_limit_simd(rng, level, &level));
    uint64_t digest = 0;
    for (int call = 0; call < 2; call++) {
        const size_t narrow_count = narrow(rng, row, narrow_out);
        const size_t count = narrow_count > 0 ? narrow_count : wide(rng, row, wide_out);
        for (size_t i = 0; i < count; i++) {
            digest = absorb(digest, narrow_count > 0 ? narrow_out[i] : wide_out[i]);
        }
    }
    derange_rng_free(rng);
    return digest;
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    FILE *file = fopen(argv[1], "r");
    CHECK(file != NULL);
    int rows = 0;
    for (char line[256]; fgets(line, sizeof line, file) != NULL;) {
        if (line[0] == '#') {
            continue;
        }
        struct row row;
        char *rest = line + strcspn(line, " ");
        snprintf(row.name, sizeof row.name, "%.*s", (int)(rest - line), line);
        uint64_t *fields[] = {&row.seed, &row.stream, &row.n, &row.a, &row.b, &row.digest};
        for (size_t i = 0; i < 6; i++) {
            *fields[i] = strtoull(rest, &rest, 10);
        }
        for (uint32_t level = DERANGE_SIMD_PORTABLE; level <= DERANGE_SIMD_AVX512; level++) {
            check(replay(&row, level) == row.digest, line, argv[1], rows);
        }
        rows++;
    }
    CHECK(rows > 0 && fclose(file) == 0);
    return 0;
}
