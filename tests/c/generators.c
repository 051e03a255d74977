/* The secure generator across fork, the callback, and the per-thread error. */
#include "check.h"

#include <pthread.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { N = 40 };

static void children_draw_differently(void) {
    derange_rng *rng = NULL;
    uint32_t draws[3][N];
    OK(derange_rng_new_secure(&rng));
    OK(derange_random(rng, N, draws[0])); /* leaves words in the cipher's buffer */
    for (int child = 1; child < 3; child++) {
        int ends[2];
        CHECK(pipe(ends) == 0);
        if (fork() == 0) {
            OK(derange_random(rng, N, draws[0]));
            _exit(write(ends[1], draws[0], sizeof draws[0]) < 0);
        }
        close(ends[1]);
        CHECK(read(ends[0], draws[child], sizeof draws[0]) == sizeof draws[0] && wait(NULL) > 0);
        OK(derange_check(N, draws[child]));
        close(ends[0]);
    }
    OK(derange_random(rng, N, draws[0]));
    for (int i = 0; i < 3; i++) {
        CHECK(memcmp(draws[i], draws[(i + 1) % 3], sizeof draws[0]) != 0);
    }
    derange_rng_free(rng);
}

struct rationed {
    uint64_t state;
    size_t words_left;
};

static int fill(void *context, uint64_t *words, size_t count) {
    struct rationed *source = context;
    if (count > source->words_left) {
        return 42;
    }
    source->words_left -= count;
    for (size_t i = 0; i < count; i++) {
        source->state = (source->state * 6364136223846793005U) + 1442695040888963407U;
        words[i] = source->state;
    }
    return 0;
}

static void a_failing_callback_is_named_and_loses_nothing(void) {
    uint32_t items[2000];
    uint32_t standard[2000];
    for (uint32_t i = 0; i < 2000; i++) {
        items[i] = i;
    }
    struct rationed source = {1, 300};
    derange_rng *rng = NULL;
    OK(derange_rng_new_callback(fill, &source, &rng));
    CHECK(derange_array(rng, items, 2000, sizeof items[0]) == DERANGE_ERROR_GENERATOR);
    CHECK(strstr(derange_last_error(), "returned 42") != NULL && items[1999] != 1999);
    OK(derange_to_standard(2000, items, standard));

    source.words_left = SIZE_MAX;
    OK(derange_random(rng, 2000, items));
    OK(derange_check(2000, items));
    derange_rng_free(rng);
}

static void *fail_elsewhere(void *unused) {
    CHECK(derange_last_error()[0] == '\0');
    CHECK(derange_check(2, NULL) == DERANGE_ERROR_NULL_POINTER);
    return unused;
}

static void each_thread_has_its_own_error(void) {
    const uint32_t identity[] = {0, 1};
    CHECK(derange_check(2, identity) == DERANGE_ERROR_INVALID_ARGUMENT);
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, fail_elsewhere, NULL) == 0 &&
          pthread_join(thread, NULL) == 0);
    CHECK(strcmp(derange_last_error(), "entry 0 is a fixed point") == 0);
}

int main(void) {
    CHECK(strcmp(derange_version(), DERANGE_VERSION) == 0);
    children_draw_differently();
    a_failing_callback_is_named_and_loses_nothing();
    each_thread_has_its_own_error();
    return 0;
}
