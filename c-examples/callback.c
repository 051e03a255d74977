/* Draws with a generator of your own: here, words read from a file. */
#include <derange.h>

#include <inttypes.h>
#include <stdio.h>

enum { N = 10 };

static int read_words(void *file, uint64_t *words, size_t count) {
    return fread(words, sizeof *words, count, file) == count ? 0 : -1;
}

int main(int argc, char **argv) {
    const char *path = argc > 1 ? argv[1] : "/dev/urandom";
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        perror(path);
        return 1;
    }

    uint32_t images[N];
    derange_rng *rng = NULL;
    const int failed =
        derange_rng_new_callback(read_words, file, &rng) || derange_random(rng, N, images);
    derange_rng_free(rng);
    fclose(file);
    if (failed) {
        fprintf(stderr, "%s\n", derange_last_error());
        return 1;
    }
    for (int i = 0; i < N; i++) {
        printf("%d -> %" PRIu32 "\n", i, images[i]);
    }
    return 0;
}
