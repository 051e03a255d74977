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

enum { GUESTS = 200, WISHES = 6 };

struct job {
    derange_plan *plan;
    uint64_t stream;
    int can_draw;
    uint32_t out[GUESTS];
};

static void *draw_from_plan(void *argument) {
    struct job *job = argument;
    derange_rng *rng = NULL;
    OK(derange_rng_new(1, job->stream, &rng));
    OK(derange_plan_approx_draw(rng, job->plan, job->out, NULL));
    OK(derange_plan_can_draw(job->plan, &job->can_draw));
    CHECK(derange_plan_draw(rng, job->plan, job->out) ==
          (job->can_draw ? DERANGE_OK : DERANGE_ERROR_GAVE_UP));
    derange_rng_free(rng);
    return NULL;
}

/* With short wish lists, the threads race to prepare a chain and to look for an exact method. */
static void shared_plan(size_t n) {
    derange_rng *rng = NULL;
    derange_rules *wishes = NULL;
    derange_plan *plans[2] = {NULL, NULL};
    OK(derange_rng_new(1, 0, &rng));
    OK(derange_rules_new(n, &wishes));
    OK(derange_rules_set_budget(wishes, 100000000));
    for (size_t i = 0; i < WISHES * n; i++) {
        uint64_t to = (i + 1) % n;
        if (i >= n) {
            OK(derange_rng_below(rng, n, &to));
        }
        OK(derange_rules_allow(wishes, i % n, (size_t)to));
    }
    OK(derange_plan_new(wishes, 1, &plans[0]));
    OK(derange_plan_new(wishes, 1, &plans[1]));
    pthread_t threads[THREADS];
    struct job jobs[THREADS];
    for (int i = 0; i < THREADS; i++) {
        jobs[i] = (struct job){.plan = plans[0], .stream = (uint64_t)i};
        CHECK(pthread_create(&threads[i], NULL, draw_from_plan, &jobs[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) {
        struct job alone = {.plan = plans[1], .stream = (uint64_t)i};
        draw_from_plan(&alone);
        CHECK(pthread_join(threads[i], NULL) == 0);
        CHECK(alone.can_draw == jobs[i].can_draw &&
              memcmp(alone.out, jobs[i].out, sizeof alone.out) == 0);
    }
    derange_plan_free(plans[0]);
    derange_plan_free(plans[1]);
    derange_rules_free(wishes);
    derange_rng_free(rng);
}

int main(void) {
    batches(12);
    batches(1000);
    shared_rules();
    shared_plan(12);
    shared_plan(GUESTS);
    return 0;
}
