/* The derange command. derange.1.in is its manual. */
#include "options.h"
#include "print.h"

#include <derange.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_USAGE = 2 };

static int write_failed(void) {
    /* A reader that has had enough is nothing to complain of. */
    if (errno != EPIPE) {
        fprintf(stderr, "derange: cannot write the output: %s\n", strerror(errno));
    }
    return EXIT_FAILURE;
}

static int library_failed(derange_status status) {
    /* The other limits were checked with the arguments. */
    const bool limit = status == DERANGE_ERROR_LIMIT;
    fprintf(stderr, "derange: %s%s\n", limit ? "--algorithm: " : "", derange_last_error());
    return limit ? EXIT_USAGE : EXIT_FAILURE;
}

static derange_status draw(derange_rng *rng, const struct options *options, uint32_t *values,
                           uint32_t *lengths, size_t *cycles) {
    const size_t n = (size_t)options->n;
    const derange_status status =
        options->with_cycles ? derange_with_cycles(rng, n, (size_t)options->cycles, 2, values)
                             : derange_random_with(rng, options->algorithm, n, values);
    if (status != DERANGE_OK || options->notation == ONE_LINE) {
        return status;
    }
    return options->notation == CYCLES ? derange_to_cycles(n, values, values, lengths, cycles)
                                       : derange_to_standard(n, values, values);
}

static int run(derange_rng *rng, const struct options *options, uint32_t *values,
               uint32_t *lengths) {
    const uint32_t first = options->zero_based ? 0 : 1;
    for (uint64_t line = 0; line < options->count; line++) {
        size_t cycles = 0;
        const derange_status status = draw(rng, options, values, lengths, &cycles);
        if (status != DERANGE_OK) {
            return library_failed(status);
        }
        if (!(options->notation == CYCLES ? print_cycles(cycles, lengths, values, first)
                                          : print_values((size_t)options->n, values, first))) {
            return write_failed();
        }
    }
    return print_end() ? EXIT_SUCCESS : write_failed();
}

int main(int argc, char **argv) {
    struct options options;
    const enum action action = parse_options(argc - 1, argv + 1, &options);
    if (action == REFUSE) {
        fprintf(stderr, "derange: %s\nTry 'derange --help'.\n", options.fault);
        return EXIT_USAGE;
    }
    if (action != DRAW) {
        const int written =
            action == HELP ? fputs(usage, stdout) : printf("derange %s\n", derange_version());
        return written >= 0 && print_end() ? EXIT_SUCCESS : write_failed();
    }

    derange_rng *rng = NULL;
    const derange_status status =
        options.seeded ? derange_rng_new(options.seed, 0, &rng) : derange_rng_new_secure(&rng);
    if (status != DERANGE_OK) {
        return library_failed(status);
    }
    const size_t room = options.n > 0 ? (size_t)options.n : 1;
    uint32_t *values = calloc(room, sizeof *values);
    uint32_t *lengths = calloc(options.notation == CYCLES ? room : 1, sizeof *lengths);
    int result = EXIT_FAILURE;
    if (values == NULL || lengths == NULL) {
        fprintf(stderr, "derange: out of memory: %zu elements are too many\n", room);
    } else {
        result = run(rng, &options, values, lengths);
    }
    free(lengths);
    free(values);
    derange_rng_free(rng);
    return result;
}
