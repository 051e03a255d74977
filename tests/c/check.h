#ifndef DERANGE_TESTS_CHECK_H
#define DERANGE_TESTS_CHECK_H

#include <derange.h>

#include <stdio.h>
#include <stdlib.h>

static inline void check(int holds, const char *claim, const char *file, int line) {
    if (holds == 0) {
        fprintf(stderr, "%s:%d: not true: %s (last error: %s)\n", file, line, claim,
                derange_last_error());
        exit(1);
    }
}

/* Unlike assert, it stays in a release build. */
#define CHECK(...) check(!!(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define OK(call) CHECK((call) == DERANGE_OK)

#endif
