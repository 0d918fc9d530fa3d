#include "limited.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static size_t calls, allowed;

static int count(GGEN_parser *parser) {
    (void)parser;
    calls++;
    return 0;
}

static void *scarce(void *user, void *block, size_t size) {
    (void)user;
    if (size == 0) {
        free(block);
        return NULL;
    }
    if (allowed == 0) return NULL;
    allowed--;
    return realloc(block, size);
}

int main(void) {
    char input[1000];
    GGEN_parser parser = { .funcs = { .f = count } };

    memset(input, '[', sizeof input);
    assert(GGEN_parse(&parser, input, sizeof input) == GGEN_ERROR_LIMIT);
    assert(parser.error.note_count == 1 && strstr(parser.error.notes[0], "@Limit stack"));

    assert(GGEN_parse(&parser, "aaab", 4) == GGEN_OK);
    assert(GGEN_parse(&parser, "aaaab", 5) == GGEN_ERROR_LIMIT);
    assert(parser.error.note_count == 1 && strstr(parser.error.notes[0], "@Limit token"));
    GGEN_parser_free(&parser);

    /* Both halves make the scanner back up far. Any allocation may fail, and no func is called twice. */
    memset(input, 'a', 500);
    memset(input + 500, '-', 500);
    parser.reallocate = scarce;
    GGEN_status status = GGEN_ERROR_MEMORY;
    for (size_t budget = 0; status == GGEN_ERROR_MEMORY; budget++) {
        allowed = budget;
        calls = 0;
        status = GGEN_parse(&parser, input, sizeof input);
    }
    assert(status == GGEN_OK && calls == 500);
    GGEN_parser_free(&parser);
    return 0;
}
