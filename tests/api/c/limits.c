/* Uses a parser with low limits, and a scanner that backs up. */

#include "limited.h"
#include "heap.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static size_t calls;

static int count(GGEN_parser *parser) {
    (void)parser;
    calls++;
    return 0;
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
    parser.reallocate = reallocate;
    Heap heap = {.stays_full = true};
    parser.user = &heap;
    GGEN_status status = GGEN_ERROR_MEMORY;
    while (status == GGEN_ERROR_MEMORY) {
        heap.failing++;
        heap.calls = 0;
        calls = 0;
        status = GGEN_parse(&parser, input, sizeof input);
    }
    assert(status == GGEN_OK && calls == 500);
    GGEN_parser_free(&parser);
    assert(heap.live == 0);
    return 0;
}
