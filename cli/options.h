/* The command's arguments. */
#ifndef DERANGE_CLI_OPTIONS_H
#define DERANGE_CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum action { DRAW, HELP, VERSION, REFUSE };
enum notation { STANDARD, ONE_LINE, CYCLES };

struct options {
    uint64_t n, count, seed, cycles;
    uint32_t algorithm, notation;
    bool seeded, with_cycles, zero_based;
    /* What is wrong, after REFUSE. */
    char fault[256];
};

extern const char usage[];

/* arguments leaves out the program's name. */
enum action parse_options(int count, char *const *arguments, struct options *options);

#endif
