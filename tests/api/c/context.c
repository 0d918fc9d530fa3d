/* Uses parsers with a contextual scanner, fences, @same, @Explain and @Bytes. */

#include "rows.h"
#include "tags.h"
#include "heap.h"
#include "text.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static int count(Tags_parser *parser) {
    ++*(int *)parser->user;
    return 0;
}

static void check_compares_but_calls_no_func(void) {
    int closed = 0;
    Tags_parser parser = {.user = &closed, .funcs.closed = count};
    assert(Tags_check(&parser, TEXT("<a> x <b /></a>")) == Tags_OK);
    assert(Tags_check(&parser, TEXT("<a><b/></b>")) == Tags_ERROR_SYNTAX && closed == 0);
    assert(equal(parser.error.message, "unexpected Name \"b\", expected \"a\"") && parser.error.offset == 9);
    assert(Tags_parse(&parser, TEXT("<a><b/></b>")) == Tags_ERROR_SYNTAX && closed == 1);
    assert(Tags_parse_tree(&parser, TEXT("<a></ab>")) == Tags_ERROR_SYNTAX && !parser.tree);
    assert(Tags_check(&parser, TEXT("<a><=[ ]> </a>")) == Tags_ERROR_LEXICAL);
    assert(equal(parser.error.message, "this Raw is never closed") && parser.error.offset == 3);
    Tags_parser_free(&parser);
}

static void bytes_are_not_decoded(void) {
    Rows_parser parser = {0};
    assert(Rows_parse(&parser, TEXT("[\xff\xfe:\x80\x80.]")) == Rows_OK);
    assert(Rows_stack_size(&parser.stacks.bytes) == 2 && Rows_stack_at(&parser.stacks.bytes, 1)->text[0] == '\xfe');
    assert(Rows_check(&parser, TEXT("[\xff:\x80\x80.]")) == Rows_ERROR_REGULATION);
    assert(equal(parser.error.message, "the second half is longer"));
    assert(parser.error.note_count == 1 && strstr(parser.error.notes[0], "unexpected High \"\\u0080\""));
    assert(Rows_check(&parser, TEXT("[:.")) == Rows_ERROR_SYNTAX);
    assert(parser.error.note_count == 1 && equal(parser.error.notes[0], "the \"[\" at 1:1 is still open"));
    Rows_parser_free(&parser);
}

/* Returns how many allocations were asked for. */
static size_t check_with(size_t failing, const char *input, Tags_status status) {
    Heap heap = {.failing = failing};
    Tags_parser parser = {.user = &heap, .reallocate = reallocate};
    assert(Tags_check(&parser, input, strlen(input)) == status);
    Tags_parser_free(&parser);
    assert(heap.live == 0);
    return heap.calls;
}

static void fail_each_allocation(const char *input, Tags_status status) {
    for (size_t n = check_with(0, input, status); n > 0; n--) check_with(n, input, Tags_ERROR_MEMORY);
}

/* The list is so long that searches pass landmarks. */
static int long_list(Heap *heap) {
    char input[512] = "<a>";
    for (int i = 0; i < 80; i++) strcat(input, "<b/>");
    strcat(input, "</a>");
    Tags_parser parser = {.user = heap, .reallocate = reallocate};
    int status = Tags_parse_tree(&parser, input, strlen(input));
    Tags_parser_free(&parser);
    return status;
}

static int deep_rules(Heap *heap) {
    Rows_parser parser = {.user = heap, .reallocate = reallocate};
    int status = Rows_parse_tree(&parser, TEXT("[\x80\x80\x80\x80\x80\x80\x80\x80:\x80\x80\x80\x80\x80\x80\x80\x80.]"));
    Rows_parser_free(&parser);
    return status;
}

static void fail_each_allocation_of_a_tree(int (*parse)(Heap *), int accepted, int out_of_memory) {
    Heap ample = {0};
    assert(parse(&ample) == accepted);
    for (size_t n = ample.calls; n > 0; n--) {
        Heap heap = {.failing = n};
        assert(parse(&heap) == out_of_memory && heap.live == 0);
    }
}

int main(void) {
    check_compares_but_calls_no_func();
    bytes_are_not_decoded();
    fail_each_allocation("<a><b>x</b></a>", Tags_OK);
    fail_each_allocation("<a><b>x</a></b>", Tags_ERROR_SYNTAX);
    fail_each_allocation("<a><b>x</b>", Tags_ERROR_SYNTAX);
    fail_each_allocation("<a><==[ ]=></a>", Tags_ERROR_LEXICAL);
    fail_each_allocation_of_a_tree(long_list, Tags_OK, Tags_ERROR_MEMORY);
    fail_each_allocation_of_a_tree(deep_rules, Rows_OK, Rows_ERROR_MEMORY);
    /* Fences and nested lexemes allocate nothing. */
    assert(check_with(0, "<a><=[]>]=>{-{--}-}<[]></a>", Tags_OK) == check_with(0, "<a>x</a>", Tags_OK));
    return 0;
}
