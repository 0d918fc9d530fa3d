/* Uses an LR parser whose actions wait. */

#include "waiting.h"
#include "heap.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static int drop_a_letter(Waiting_parser *parser) {
    Waiting_stack_pop_back(&parser->stacks.letters, NULL);
    return 0;
}

static int refuse(Waiting_parser *parser) {
    return Waiting_stop(parser, 1, "no questions");
}

typedef Waiting_status Parse(Waiting_parser *parser, const char *input, size_t length);

static Waiting_status parse_with(Heap *heap, Parse *parse, const char *input) {
    Waiting_parser parser = {.user = heap, .reallocate = reallocate, .funcs.telling = drop_a_letter};
    Waiting_status status = parse(&parser, input, strlen(input));
    Waiting_parser_free(&parser);
    assert(heap->live == 0);
    return status;
}

static Parse *entry;

static int parse_by_entry(Heap *heap, const char *input) {
    return parse_with(heap, entry, input);
}

static void any_allocation_may_fail(void) {
    Parse *const parses[] = {Waiting_check, Waiting_parse, Waiting_parse_tree};
    for (size_t i = 0; i < 3; i++) {
        entry = parses[i];
        fail_each_allocation(parse_by_entry, "a!((((((((aaaaaaaaa))))))))?a!", Waiting_OK, Waiting_ERROR_MEMORY);
        fail_each_allocation(parse_by_entry, "a!((((((((aaaaaaaaa)?", Waiting_ERROR_SYNTAX, Waiting_ERROR_MEMORY);
    }
}

static void a_flat_list_takes_flat_memory(void) {
    static char input[20001];
    for (size_t i = 0; i < 20000; i++) input[i] = "a!"[i % 2];
    Heap heap = {0};
    assert(parse_with(&heap, Waiting_parse, input) == Waiting_OK && heap.largest < 1000);
}

static void a_func_that_waited_stops_at_its_own_place(void) {
    Waiting_parser parser = {.funcs.asking = refuse};
    assert(Waiting_parse(&parser, "aa!(a)?", 7) == Waiting_ERROR_STOPPED);
    assert(parser.error.offset == 2 && Waiting_stack_size(&parser.stacks.letters) == 2);
    Waiting_parser_free(&parser);
}

int main(void) {
    any_allocation_may_fail();
    a_flat_list_takes_flat_memory();
    a_func_that_waited_stops_at_its_own_place();
}
