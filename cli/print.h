/* Writing permutations to standard output. Each function is false if a write failed. */
#ifndef DERANGE_CLI_PRINT_H
#define DERANGE_CLI_PRINT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A line of values plus first, each followed by a space. */
bool print_values(size_t n, const uint32_t *values, uint32_t first);

/* A line like (1 5)(2 7 6). */
bool print_cycles(size_t cycles, const uint32_t *lengths, const uint32_t *elements, uint32_t first);

/* Sends what is left, and closes the stream. */
bool print_end(void);

#endif
