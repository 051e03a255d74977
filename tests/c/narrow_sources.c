/* Sources of fewer than 64 bits: refused as callbacks, and accepted with their range. */
#include "check.h"

#include <string.h>

/* SplitMix64, with only the bits of `kept`, and those of `set` always 1. */
struct source {
    uint64_t state, kept, set, given;
};

static uint64_t next(void *context) {
    struct source *source = context;
    uint64_t word = source->state += 0x9E3779B97F4A7C15U;
    word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9U;
    word = (word ^ (word >> 27)) * 0x94D049BB133111EBU;
    source->given++;
    return ((word ^ (word >> 31)) & source->kept) | source->set;
}

static int fill(void *context, uint64_t *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        words[i] = next(context);
    }
    return 0;
}

static uint32_t items[2000];

static int says(const char *words) { return strstr(derange_last_error(), words) != NULL; }

/* The words that draws of n elements take before one fails, or 0 if none does in 3,000 words. */
static uint64_t words_until_refused(struct source source, size_t n) {
    derange_rng *rng = NULL;
    derange_status status = DERANGE_OK;
    OK(derange_rng_new_callback(fill, &source, &rng));
    while (status == DERANGE_OK && source.given < 3000) {
        status = derange_random(rng, n, items);
    }
    const uint64_t given = status == DERANGE_OK ? 0 : source.given;
    if (status != DERANGE_OK) {
        CHECK(status == DERANGE_ERROR_GENERATOR && says("derange_rng_new_ranged"));
        source = (struct source){1, UINT64_MAX, 0, 0};
        for (int i = 0; i < 20; i++) {
            CHECK(derange_random(rng, n, items) == DERANGE_ERROR_GENERATOR && says("never"));
        }
        CHECK(derange_random(rng, 1, items) == DERANGE_ERROR_IMPOSSIBLE);
    }
    derange_rng_free(rng);
    return given;
}

static void stuck_bits_are_refused_for_good(void) {
    CHECK(words_until_refused((struct source){1, INT32_MAX, 0, 0}, 10) == 5);
    CHECK(words_until_refused((struct source){1, UINT32_MAX, 0, 0}, 2) == 5);
    for (uint64_t bit = 1; bit != 0; bit <<= 1) {
        CHECK(words_until_refused((struct source){bit, ~bit, 0, 0}, 4) == 200);
        CHECK(words_until_refused((struct source){bit, ~bit, bit, 0}, 4) == 200);
        const uint64_t in_bulk = words_until_refused((struct source){bit, ~bit, 0, 0}, 2000);
        CHECK(in_bulk >= 136 && in_bulk < 200 + 128);
    }
    for (uint64_t seed = 0; seed < 200; seed++) {
        CHECK(words_until_refused((struct source){seed, UINT64_MAX, 0, 0}, 2 + (seed * 9)) == 0);
    }
}

/* Narrow words are evidence only in a run from the first, so that the chances do not add up. */
static void narrow_words_here_and_there_pass(void) {
    struct source source = {1, UINT64_MAX, 0, 0};
    derange_rng *rng = NULL;
    uint64_t value = 0;
    OK(derange_rng_new_callback(fill, &source, &rng));
    for (int i = 0; i < 1000; i++) {
        source.kept = i % 10 == 0 ? UINT64_MAX : INT32_MAX;
        OK(derange_rng_below(rng, 2, &value));
    }
    derange_rng_free(rng);
}

static derange_status without_a_handle(struct source source, size_t n) {
    return derange_array_callback(fill, &source, items, n, sizeof items[0]);
}

static int fill_signed(void *context, uint64_t *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        words[i] = (uint64_t)(int32_t)next(context);
    }
    return 0;
}

static uint64_t next_signed(void *context) { return (uint64_t)(int32_t)next(context); }

static void number_the_items(void) {
    for (uint32_t i = 0; i < 2000; i++) {
        items[i] = 7 * i;
    }
}

static int refused_untouched(derange_status status, const char *advice) {
    for (uint32_t i = 0; i < 2000; i++) {
        CHECK(items[i] == 7 * i);
    }
    return status == DERANGE_ERROR_GENERATOR && says(advice);
}

static void the_first_call_refuses_a_narrow_source(void) {
    number_the_items();
    for (size_t n = 2; n < 2000; n += 1 + (n / 50)) {
        for (int kind = 0; kind < 12; kind++) {
            const uint64_t widths[] = {32767, INT32_MAX, UINT32_MAX};
            struct source source = {n, widths[kind % 3], 0, 0};
            int (*callback)(void *, uint64_t *, size_t) = kind % 2 ? fill : fill_signed;
            CHECK(refused_untouched(derange_array_callback(callback, &source, items, n, 4),
                                    "_new_ranged"));
            derange_rng *rng = NULL;
            OK(derange_rng_new_callback(callback, &source, &rng));
            CHECK(refused_untouched(kind < 6 ? derange_array(rng, items, n, 4)
                                             : derange_random(rng, n, items),
                                    "_new_ranged"));
            derange_rng_free(rng);
        }
    }
}

static void the_first_call_refuses_a_wide_range(void) {
    number_the_items();
    for (size_t n = 2; n < 100; n++) {
        for (int kind = 0; kind < 4; kind++) {
            /* The lower half, the upper half, a part in the middle, and both ends. */
            const uint64_t set[] = {0, 1U << 31, 1U << 31, 0};
            const uint64_t most[] = {UINT32_MAX, UINT32_MAX, UINT64_C(3) << 31, UINT64_MAX};
            struct source source = {n, kind == 3 ? UINT32_MAX : INT32_MAX, set[kind], 0};
            derange_rng *rng = NULL;
            OK(derange_rng_new_ranged(kind == 3 ? next_signed : next, &source, 0, most[kind],
                                      &rng));
            CHECK(refused_untouched(
                n % 2 ? derange_array(rng, items, n, 4) : derange_random(rng, n, items), "range"));
            derange_rng_free(rng);
        }
    }
}

/* Gives its first `narrow` words with only 31 bits. */
struct late_source {
    struct source source;
    uint64_t narrow;
};

static int fill_late(void *context, uint64_t *words, size_t count) {
    struct late_source *late = context;
    for (size_t i = 0; i < count; i++) {
        late->source.kept = late->source.given < late->narrow ? INT32_MAX : UINT64_MAX;
        words[i] = next(&late->source);
    }
    return 0;
}

static void words_that_were_read_ahead_are_used_in_order(void) {
    for (uint64_t narrow = 0; narrow < 5; narrow++) {
        struct late_source late = {{1, 0, 0, 0}, narrow};
        struct late_source same = late;
        derange_rng *rng = NULL;
        OK(derange_rng_new_callback(fill_late, &late, &rng));
        for (int i = 0; i < 10; i++) {
            uint64_t value = 0;
            uint64_t word = 0;
            OK(derange_rng_below(rng, UINT64_C(1) << 63, &value));
            CHECK(fill_late(&same, &word, 1) == 0 && value == word >> 1);
        }
        derange_rng_free(rng);
    }
}

static void one_long_call_notices_any_stuck_bit(void) {
    for (size_t n = 19; n < 2000; n++) {
        CHECK(n < 1200 || without_a_handle((struct source){n, UINT64_MAX, 1, 0}, n));
        OK(without_a_handle((struct source){n, UINT64_MAX, 0, 0}, n));
    }
}

static void a_stated_range_is_checked(void) {
    struct source source = {1, INT32_MAX, 0, 0};
    derange_rng *rng = NULL;
    OK(derange_rng_new_ranged(next, &source, 0, INT32_MAX, &rng));
    OK(derange_random(rng, 2000, items));
    OK(derange_check(2000, items));

    source = (struct source){1, 0, 1U << 31, 0};
    CHECK(derange_random(rng, 10, items) == DERANGE_ERROR_GENERATOR);
    CHECK(says("gave 2147483648, which is outside its range of 0 to 2147483647"));

    /* Nothing is left over from a draw, even one that failed. */
    uint32_t again[30];
    source = (struct source){7, INT32_MAX, 0, 0};
    OK(derange_random(rng, 30, items));
    source.state = 7;
    OK(derange_random(rng, 30, again));
    CHECK(memcmp(items, again, sizeof again) == 0);

    derange_rng *copy = NULL;
    size_t size = 0;
    CHECK(derange_rng_clone(rng, &copy) == DERANGE_ERROR_INVALID_ARGUMENT && says("caller's"));
    CHECK(derange_rng_save(rng, sizeof items, items, &size) == DERANGE_ERROR_INVALID_ARGUMENT);
    derange_rng_free(rng);

    OK(derange_rng_new_ranged(next, &source, 0, UINT32_MAX, &rng));
    CHECK(derange_random(rng, 2000, items) == DERANGE_ERROR_GENERATOR && says("narrower"));
    derange_rng_free(rng);
}

int main(void) {
    stuck_bits_are_refused_for_good();
    narrow_words_here_and_there_pass();
    the_first_call_refuses_a_narrow_source();
    the_first_call_refuses_a_wide_range();
    words_that_were_read_ahead_are_used_in_order();
    one_long_call_notices_any_stuck_bit();
    a_stated_range_is_checked();
    return 0;
}
