/* Helper threads have their stack, however much thread-local data thread_locals.c brings. With the
 * argument "lowered", the program also makes the default stack as small as it can be. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "check.h"

#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { ROWS = 20000, N = 100, ROOM = 1 << 20 };
static const size_t bytes = sizeof(uint32_t) * ROWS * N;

void touch_thread_locals(void);

static uint32_t *guarded;
static pthread_t caller;
static atomic_int helped;

static __attribute__((noinline)) void use_stack(void) {
    volatile char room[ROOM];
    for (int at = ROOM - 1; at >= 0; at -= 1024) {
        room[at] = 1;
    }
    helped = room[ROOM - 1] == 1;
}

/* Runs on each thread that writes to the guarded array. The caller waits for a helper to come. */
static void on_fault(int number) {
    (void)number;
    if (!pthread_equal(pthread_self(), caller)) {
        use_stack();
    }
    for (int waits = 0; !helped && waits < 20000; waits++) {
        usleep(1000);
    }
    mprotect(guarded, bytes, PROT_READ | PROT_WRITE);
}

static void a_batch_is_helped(void) {
    uint32_t *alone = malloc(bytes);
    guarded = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(alone != NULL && guarded != MAP_FAILED);
    caller = pthread_self();
    const struct sigaction action = {.sa_handler = on_fault};
    struct sigaction before;
    CHECK(sigaction(SIGSEGV, &action, &before) == 0);
    OK(derange_batch(1, 0, ROWS, N, 2, guarded));
    CHECK(sigaction(SIGSEGV, &before, NULL) == 0);
    OK(derange_batch(1, 0, ROWS, N, 1, alone));
    CHECK(helped && memcmp(alone, guarded, bytes) == 0);
    free(alone);
}

int main(int argc, char **argv) {
    touch_thread_locals();
    if (argc > 1 && strcmp(argv[1], "lowered") == 0) {
        pthread_attr_t small;
        CHECK(pthread_attr_init(&small) == 0 &&
              pthread_attr_setstacksize(&small, PTHREAD_STACK_MIN) == 0 &&
              pthread_setattr_default_np(&small) == 0);
    }
    a_batch_is_helped();
    return 0;
}
