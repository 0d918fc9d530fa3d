/* Passes and compares text. */

#include <stdbool.h>
#include <string.h>

#define TEXT(literal) literal, sizeof(literal) - 1

static inline bool equal(const char *one, const char *other) {
    return strcmp(one, other) == 0;
}

static inline bool spells(const char *text, size_t length, const char *expected) {
    return length == strlen(expected) && memcmp(text, expected, length) == 0;
}
