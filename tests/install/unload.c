/* Loads, uses and unloads the library over and over, from several threads. */
#include <derange.h>

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { THREADS = 4, ROUNDS = 25, N = 100, ROWS = 11000 };

static void require(int holds) {
    if (!holds) {
        abort();
    }
}

static void *find(void *library, const char *name) {
    void *symbol = dlsym(library, name);
    require(symbol != NULL);
    return symbol;
}

#define CALL(name) (__extension__(__typeof__(name) *) find(library, #name))

static void *work(void *path) {
    for (int round = 0; round < ROUNDS; round++) {
        void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
        require(library != NULL);
        derange_rng *rng = NULL;
        uint32_t out[N];
        char *count = NULL;
        require(CALL(derange_rng_new_secure)(&rng) == DERANGE_OK);
        require(CALL(derange_random)(rng, N, out) == DERANGE_OK);
        require(CALL(derange_random)(rng, 1, out) == DERANGE_ERROR_IMPOSSIBLE);
        require(strstr(CALL(derange_last_error)(), "n = 1") != NULL);
        require(CALL(derange_count)(N, &count) == DERANGE_OK);
        CALL(derange_string_free)(count);
        CALL(derange_rng_free)(rng);
        if (round == 0) {
            /* Large enough to start a thread. */
            uint32_t *rows = malloc(sizeof *rows * ROWS * N);
            require(CALL(derange_batch)(1, 0, ROWS, N, 2, rows) == DERANGE_OK);
            free(rows);
        }
        require(dlclose(library) == 0);
    }
    return NULL;
}

int main(int argc, char **argv) {
    require(argc == 2);
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        require(pthread_create(&threads[i], NULL, work, argv[1]) == 0);
    }
    for (int i = 0; i < THREADS; i++) {
        require(pthread_join(threads[i], NULL) == 0);
    }
    /* It was really unloaded. */
    return dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD) != NULL;
}
