/* Replays tests/golden.txt from C, at every vector level that the processor has. */
#include "row.h"

enum { ROOM = 4200000 };
static uint32_t narrow[ROOM], given[ROOM];
static uint64_t wide[ROOM];
static uint32_t level;

/* What one row's calls share. */
struct handles {
    derange_rng *rng;
    derange_rules *rules;
    derange_plan *plan;
    derange_ranker *ranker;
};

static int is(const struct row *row, const char *name) { return strcmp(row->name, name) == 0; }

static const uint32_t *labels(const struct row *row) {
    for (size_t i = 0; i < row->n; i++) {
        given[i] = label(row, i);
    }
    return given;
}

/* Leaves the lengths in given, and returns how many. */
static size_t lengths(const struct row *row) {
    size_t count = 0;
    for (; count * row->a < row->n; count++) {
        given[count] = (uint32_t)row->a;
    }
    return count;
}

static const derange_rules *rules(const struct row *row, struct handles *made) {
    const size_t n = row->n;
    if (made->rules == NULL) {
        OK(derange_rules_new(n, &made->rules));
        CHECK(row->a == 0 || derange_rules_set_groups(made->rules, labels(row)) == DERANGE_OK);
        for (size_t i = 0; i < n * row->b; i++) {
            OK(derange_rules_forbid(made->rules, i % n, (i + 1 + (i / n)) % n));
        }
        OK(derange_rules_set_shape(made->rules, (uint32_t)row->c));
    }
    return made->rules;
}

/* The rules of a plan for the pairs that start at element i, with m places to go. */
static void add_pairs(derange_rules *rules, const struct row *row, size_t i, size_t m) {
    const struct kinds kinds = kinds_of(row);
    for (size_t j = 1; j <= row->b; j++) {
        OK(derange_rules_forbid(rules, i, (i + j) % m));
    }
    for (size_t j = 1; j <= kinds.lists; j++) {
        OK(derange_rules_allow(rules, i, (i + (j * j)) % m));
        OK(derange_rules_allow(rules, i, (i + (j * j * (m - 1))) % m));
    }
    if (i < kinds.required) {
        OK(derange_rules_require(rules, i, i + 4));
    }
    for (size_t j = 1; j <= kinds.costs; j++) {
        OK(derange_rules_set_cost(rules, i, (i + j) % m, (int32_t)(i * j % 3) - 1));
    }
    for (size_t j = i + kinds.stairs + 1; kinds.stairs > 0 && j < m; j++) {
        OK(derange_rules_forbid(rules, i, j));
    }
}

/* Both draws of a row share one plan, which outlives its rules. */
static derange_plan *plan(const struct row *row, struct handles *made) {
    if (made->plan != NULL) {
        return made->plan;
    }
    const struct kinds kinds = kinds_of(row);
    const size_t n = row->n;
    const size_t m = kinds.targets > 0 ? kinds.targets : n;
    derange_rules *rules = NULL;
    OK(kinds.targets > 0 ? derange_rules_new_two_sided(n, m, &rules)
                         : derange_rules_new(n, &rules));
    if (row->a > 0) {
        for (size_t i = 0; i < n + m; i++) {
            given[i] = label(row, i);
        }
        OK(derange_rules_set_groups(rules, given));
        CHECK(kinds.targets == 0 || derange_rules_set_target_groups(rules, given) == DERANGE_OK);
    }
    if (kinds.blocks > 0) {
        for (size_t i = 0; i < n + m; i++) {
            given[i] = (uint32_t)(i % kinds.blocks);
        }
        OK(derange_rules_set_blocks(rules, given));
        CHECK(kinds.targets == 0 || derange_rules_set_target_blocks(rules, given) == DERANGE_OK);
    }
    for (size_t i = 0; i < n; i++) {
        add_pairs(rules, row, i, m);
    }
    for (size_t t = 0; t < m; t++) {
        given[t] = (uint32_t)(1 + (t * t));
    }
    CHECK(kinds.shape != 5 || derange_rules_set_capacities(rules, given) == DERANGE_OK);
    OK(derange_rules_set_may_stay(rules, kinds.shape == 4));
    OK(derange_rules_set_shape(rules, kinds.shape < 4 ? (uint32_t)kinds.shape : 0));
    OK(derange_plan_new(rules, row->d, &made->plan));
    derange_rules_free(rules);
    return made->plan;
}

static derange_ranker *ranker(const struct row *row, struct handles *made) {
    if (made->ranker == NULL) {
        OK(derange_ranker_new(row->n, row->a, row->b, &made->ranker));
    }
    return made->ranker;
}

/* Each of the next two returns how many values it left in its array. */
#define CASE(function, count, ...)                                                                 \
    if (is(row, #function)) {                                                                      \
        OK(derange_##function(__VA_ARGS__));                                                       \
        return (count);                                                                            \
    }

/* 0 for a row with other values. */
static size_t call_narrow(const struct row *row, struct handles *made) {
    derange_rng *rng = made->rng;
    const size_t n = row->n;
    const size_t a = row->a;
    CASE(random, n, rng, n, narrow)
    CASE(cyclic, n, rng, n, narrow)
    CASE(permutation, n, rng, n, narrow)
    CASE(batch, a * n, row->seed, row->stream, a, n, 2, narrow)
    CASE(random_with, n, rng, (uint32_t)a, n, narrow)
    CASE(random_standard, n, rng, (uint32_t)a, n, narrow)
    CASE(approx_sis, n, rng, n, narrow)
    CASE(approx_transpositions, n, rng, n, a, narrow)
    CASE(with_cycles, n, rng, n, a, row->b, narrow)
    CASE(with_cycle_type, n, rng, n, lengths(row), given, narrow)
    CASE(with_min_length, n, rng, n, a, narrow)
    CASE(with_fixed_points, n, rng, n, a, narrow)
    CASE(grouped, n, rng, n, labels(row), narrow)
    CASE(grouped_order, n, rng, n, labels(row), narrow)
    CASE(grouped_fewest, n, rng, n, labels(row), narrow, NULL)
    CASE(constrained, n, rng, rules(row, made), narrow)
    CASE(k_each, n * row->d, rng, rules(row, made), row->d, narrow)
    CASE(approx_k_each, n * row->d, rng, rules(row, made), row->d, 1000, narrow)
    CASE(plan_draw, n * row->d, rng, plan(row, made), narrow)
    if (is(row, "plan_approx_draw")) {
        int exact = -1;
        OK(derange_plan_approx_draw(rng, plan(row, made), narrow, &exact));
        narrow[n * row->d] = (uint32_t)exact;
        return (n * row->d) + 1;
    }
    CASE(ranker_random, n, rng, ranker(row, made), narrow)
    CASE(unrank, n, n, row->rank, narrow)
    CASE(unrank_cycles, n, n, a, row->b, row->rank, narrow)
    return 0;
}

static size_t call_lazy(const struct row *row, derange_rng *rng) {
    const size_t count = row->a;
    derange_lazy *lazy = NULL;
    OK(derange_approx_lazy_new(rng, row->n, &lazy));
    for (size_t i = 0; i < count; i++) {
        wide[i + 1] = wide[count + 1 + i] = asked(row, i);
    }
    /* The arrays may overlap. */
    OK(derange_lazy_images(lazy, count, wide + 1, wide));
    OK(derange_lazy_preimages(lazy, count, wide + count + 1, wide + count));
    derange_lazy_free(lazy);
    return 2 * count;
}

static size_t call_wide(const struct row *row, derange_rng *rng) {
    if (is(row, "approx_lazy_new")) {
        return call_lazy(row, rng);
    }
    const size_t n = row->n;
    CASE(rng_below, 1, rng, row->n, wide)
    CASE(random64, n, rng, n, wide)
    CASE(kpermutation, row->a, rng, row->n, row->a, wide)
    CASE(ksubset, row->a, rng, row->n, row->a, wide)
    for (size_t i = 0; i < n; i++) {
        wide[i] = i;
    }
    CASE(array, n, rng, wide, n, sizeof *wide)
    CASE(array_parallel, n, rng, wide, n, sizeof *wide, (uint32_t)row->a)
    if (is(row, "approx_sis_weighted")) {
        double weight = 0;
        OK(derange_approx_sis_weighted(rng, n, narrow, &weight));
        for (size_t i = 0; i < n; i++) {
            wide[i] = narrow[i];
        }
        memcpy(&wide[n], &weight, sizeof weight);
        return n + 1;
    }
    CHECK(is(row, "rng_save"));
    for (size_t i = 0; i < n; i++) {
        OK(derange_rng_below(rng, 1, wide));
    }
    unsigned char saved[DERANGE_RNG_SAVE_MAX];
    size_t size = 0;
    OK(derange_rng_save(rng, sizeof saved, saved, &size));
    for (size_t i = 0; i < size; i++) {
        wide[i] = saved[i];
    }
    return size;
}

static uint64_t replay(const struct row *row) {
    struct handles made = {NULL, NULL, NULL, NULL};
    OK(row->saved_size > 0 ? derange_rng_restore(row->saved_size, row->saved, &made.rng)
                           : derange_rng_new(row->seed, row->stream, &made.rng));
    uint32_t in_use = 0;
    OK(derange_rng_limit_simd(made.rng, level, &in_use));
    uint64_t digest = 0;
    for (int call = 0; call < 2; call++) {
        const size_t narrow_count = call_narrow(row, &made);
        const size_t count = narrow_count > 0 ? narrow_count : call_wide(row, made.rng);
        for (size_t i = 0; i < count; i++) {
            digest = absorb(digest, narrow_count > 0 ? narrow[i] : wide[i]);
        }
    }
    derange_ranker_free(made.ranker);
    derange_plan_free(made.plan);
    derange_rules_free(made.rules);
    derange_rng_free(made.rng);
    return digest;
}

int main(int argc, char **argv) {
    derange_rng *rng = NULL;
    uint32_t best = 0;
    OK(derange_rng_new(0, 0, &rng));
    OK(derange_rng_limit_simd(rng, DERANGE_SIMD_AVX512, &best));
    derange_rng_free(rng);
    for (level = DERANGE_SIMD_PORTABLE; level <= best; level++) {
        replay_all(argc, argv, replay);
    }
    return 0;
}
