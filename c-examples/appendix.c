/* Replaces the program in the appendix of Mikawa and Tanaka (2017): prints a
 * uniform derangement of 1, ..., N in the paper's standard representation.
 * Exits 0 on success, 2 if the argument is wrong, and 1 on any other failure. */
#include <derange.h>

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_USAGE = 2 };

/* Returns what is wrong with text, or NULL after storing its value. */
static const char *parse_size(const char *text, size_t *n) {
    const char *digits = text + (text[0] == '-');
    if (digits[0] == '\0' || strspn(digits, "0123456789") != strlen(digits)) {
        return "is not a whole number";
    }
    if (digits != text) {
        return "is negative";
    }
    /* On overflow this is ULLONG_MAX, which is too large as well. */
    const unsigned long long value = strtoull(text, NULL, 10);
    if (value > UINT32_MAX) {
        return "is too large: the most is 4294967295";
    }
    *n = (size_t)value;
    return value == 1 ? "has no derangement: a single element cannot move" : NULL;
}

static derange_status draw(size_t n, uint32_t *standard) {
    derange_rng *rng = NULL;
    derange_status status = derange_rng_new_secure(&rng);
    if (status == DERANGE_OK) {
        status = derange_random(rng, n, standard);
    }
    derange_rng_free(rng);
    return status == DERANGE_OK ? derange_to_standard(n, standard, standard) : status;
}

/* Returns 0 if everything was written. */
static int print(size_t n, const uint32_t *standard) {
    for (size_t i = 0; i < n; i++) {
        if (printf("%" PRIu32 " ", standard[i] + 1) < 0) {
            return -1;
        }
    }
    return putchar('\n') == EOF ? -1 : fclose(stdout);
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("appendix: expected one argument, the number of elements\n", stderr);
        return EXIT_USAGE;
    }
    size_t n = 0;
    const char *fault = parse_size(argv[1], &n);
    if (fault != NULL) {
        fprintf(stderr, "appendix: '%s' %s\n", argv[1], fault);
        return EXIT_USAGE;
    }

    int result = EXIT_FAILURE;
    uint32_t *standard = calloc(n > 0 ? n : 1, sizeof *standard);
    if (standard == NULL) {
        fprintf(stderr, "appendix: out of memory: %zu elements are too many\n", n);
    } else if (draw(n, standard) != DERANGE_OK) {
        fprintf(stderr, "appendix: %s\n", derange_last_error());
    } else if (print(n, standard) != 0) {
        fprintf(stderr, "appendix: cannot write the output: %s\n", strerror(errno));
    } else {
        result = EXIT_SUCCESS;
    }
    free(standard);
    return result;
}
