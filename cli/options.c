#include "options.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

const char usage[] =
    "Usage: derange [OPTION]... N\n"
    "Print a uniformly random permutation of 1 to N in which nothing stays in place.\n"
    "\n"
    "  --seed S        draw reproducibly, from a seed below 2^64\n"
    "  --count K       print K derangements, one to a line\n"
    "  --algorithm A   default, mikawa-tanaka, mikawa-tanaka-direct, mpp, rejection\n"
    "                  or mikawa-tanaka-printed\n"
    "  --cycles M      draw from the derangements with exactly M cycles\n"
    "  --notation F    standard (the default): cycles, each ending with its least element\n"
    "                  one-line: the image of each element\n"
    "                  cycles: each cycle in brackets\n"
    "  --zero-based    number the elements from 0\n"
    "  --help          print this text\n"
    "  --version       print the version\n";

/* In the order of the DERANGE_ALGORITHM_ constants, and of enum notation. */
static const char *const algorithms[] = {"default", "mikawa-tanaka", "mikawa-tanaka-direct",
                                         "mpp",     "rejection",     "mikawa-tanaka-printed",
                                         NULL};
static const char *const notations[] = {"standard", "one-line", "cycles", NULL};

/* Those before ZERO_BASED take a value. */
enum flag { SEED, COUNT, ALGORITHM, CYCLE_COUNT, NOTATION, ZERO_BASED, ASK_HELP, ASK_VERSION };
static const char *const flags[] = {"--seed",   "--count",    "--algorithm",
                                    "--cycles", "--notation", "--zero-based",
                                    "--help",   "--version",  NULL};

/* Notes the fault, and is false. */
#define FAULT(...) (snprintf(options->fault, sizeof options->fault, __VA_ARGS__), false)

static bool is_digits(const char *text) {
    return text[0] != '\0' && strspn(text, "0123456789") == strlen(text);
}

static bool number(struct options *options, const char *name, const char *text, uint64_t most,
                   uint64_t *value) {
    if (!is_digits(text)) {
        const bool negative = text[0] == '-' && is_digits(text + 1);
        return FAULT("%s: '%.64s' is %s", name, text, negative ? "negative" : "not a whole number");
    }
    *value = 0;
    for (const char *next = text; *next != '\0'; next++) {
        const unsigned digit = (unsigned)(*next - '0');
        if (*value > (most - digit) / 10) {
            return FAULT("%s: '%.64s' is too large: the most is %" PRIu64, name, text, most);
        }
        *value = (*value * 10) + digit;
    }
    return true;
}

static bool find(const char *const *names, const char *text, size_t length, uint32_t *place) {
    for (*place = 0; names[*place] != NULL; ++*place) {
        if (strlen(names[*place]) == length && strncmp(names[*place], text, length) == 0) {
            return true;
        }
    }
    return false;
}

static bool choice(struct options *options, const char *name, const char *text,
                   const char *const *names, uint32_t *place) {
    return find(names, text, strlen(text), place) ||
           FAULT("%s: '%.64s' is not one of its values", name, text);
}

static bool set(struct options *options, uint32_t flag, const char *value) {
    const char *name = flags[flag];
    if ((flag < ZERO_BASED) != (value != NULL)) {
        return FAULT("%s %s", name, value == NULL ? "needs a value" : "takes no value");
    }
    switch (flag) {
    case SEED:
        options->seeded = true;
        return number(options, name, value, UINT64_MAX, &options->seed);
    case COUNT:
        return number(options, name, value, UINT64_MAX, &options->count);
    case ALGORITHM:
        return choice(options, name, value, algorithms, &options->algorithm);
    case CYCLE_COUNT:
        options->with_cycles = true;
        return number(options, name, value, UINT32_MAX, &options->cycles);
    case NOTATION:
        return choice(options, name, value, notations, &options->notation);
    default:
        options->zero_based = options->zero_based || flag == ZERO_BASED;
        return true;
    }
}

static bool consistent(struct options *options) {
    const uint64_t n = options->n;
    if (n == 1) {
        return FAULT("N: 1 has no derangement: a single element cannot move");
    }
    if (options->with_cycles && options->algorithm != 0) {
        return FAULT("--cycles has its own algorithm, and cannot be used with --algorithm");
    }
    if (options->with_cycles && (options->cycles > n / 2 || (options->cycles == 0 && n > 0))) {
        return FAULT("--cycles: no derangement of %" PRIu64 " has %" PRIu64 " cycles", n,
                     options->cycles);
    }
    return true;
}

enum action parse_options(int count, char *const *arguments, struct options *options) {
    *options = (struct options){.count = 1};
    int operands = 0;
    bool flags_ended = false;
    bool good = true;
    for (int i = 0; good && i < count; i++) {
        const char *text = arguments[i];
        const size_t length = strcspn(text, "=");
        uint32_t flag = 0;
        if (flags_ended || text[0] != '-' || (text[1] >= '0' && text[1] <= '9')) {
            good = ++operands > 1 || number(options, "N", text, UINT32_MAX, &options->n);
        } else if (strcmp(text, "--") == 0) {
            flags_ended = true;
        } else if (find(flags, text, length, &flag)) {
            const char *value = text[length] == '=' ? text + length + 1 : NULL;
            if (value == NULL && flag < ZERO_BASED && i + 1 < count) {
                value = arguments[++i];
            }
            good = set(options, flag, value);
            if (good && flag >= ASK_HELP) {
                return flag == ASK_HELP ? HELP : VERSION;
            }
        } else {
            good = FAULT("unknown option '%.64s'", text);
        }
    }
    good = good && (operands == 1 || FAULT("expected one argument, the number of elements"));
    return good && consistent(options) ? DRAW : REFUSE;
}
