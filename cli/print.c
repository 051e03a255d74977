/* printf would take most of the command's time, so numbers are formatted here. */
#include "print.h"

#include <stdio.h>
#include <string.h>

/* MOST is room for a number and the punctuation around it. */
enum { DIGITS = 10, MOST = 16, BLOCK = 1 << 16 };

static char buffer[BLOCK + MOST];
static size_t used;

static bool flush(void) {
    const size_t size = used;
    used = 0;
    return fwrite(buffer, 1, size, stdout) == size;
}

static bool put(char character) {
    buffer[used++] = character;
    return used < BLOCK || flush();
}

static bool put_number(uint32_t value, char after) {
    char digits[2 * DIGITS] = {0};
    size_t start = DIGITS;
    do {
        digits[--start] = (char)('0' + (value % 10));
        value /= 10;
    } while (value > 0);
    memcpy(buffer + used, digits + start, DIGITS);
    used += DIGITS - start;
    return put(after);
}

bool print_values(size_t n, const uint32_t *values, uint32_t first) {
    bool good = true;
    for (size_t i = 0; good && i < n; i++) {
        good = put_number(values[i] + first, ' ');
    }
    return good && put('\n');
}

bool print_cycles(size_t cycles, const uint32_t *lengths, const uint32_t *elements,
                  uint32_t first) {
    bool good = true;
    for (size_t cycle = 0; good && cycle < cycles; cycle++) {
        good = put('(');
        for (uint32_t left = lengths[cycle]; good && left > 0; left--) {
            good = put_number(*elements++ + first, left > 1 ? ' ' : ')');
        }
    }
    return good && put('\n');
}

bool print_end(void) { return flush() && fclose(stdout) == 0; }
