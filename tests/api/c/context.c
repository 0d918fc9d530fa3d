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

static int check_tags(Heap *heap, const char *input) {
    Tags_parser parser = {.user = heap, .reallocate = reallocate};
    int status = Tags_check(&parser, input, strlen(input));
    Tags_parser_free(&parser);
    return status;
}

static int tree_of_tags(Heap *heap, const char *input) {
    Tags_parser parser = {.user = heap, .reallocate = reallocate};
    int status = Tags_parse_tree(&parser, input, strlen(input));
    Tags_parser_free(&parser);
    return status;
}

static int tree_of_rows(Heap *heap, const char *input) {
    Rows_parser parser = {.user = heap, .reallocate = reallocate};
    int status = Rows_parse_tree(&parser, input, strlen(input));
    Rows_parser_free(&parser);
    return status;
}

static size_t allocations(const char *input) {
    Heap heap = {0};
    assert(check_tags(&heap, input) == Tags_OK && heap.live == 0);
    return heap.calls;
}

int main(void) {
    check_compares_but_calls_no_func();
    bytes_are_not_decoded();
    fail_each_allocation(check_tags, "<a><b>x</b></a>", Tags_OK, Tags_ERROR_MEMORY);
    fail_each_allocation(check_tags, "<a><b>x</a></b>", Tags_ERROR_SYNTAX, Tags_ERROR_MEMORY);
    fail_each_allocation(check_tags, "<a><b>x</b>", Tags_ERROR_SYNTAX, Tags_ERROR_MEMORY);
    fail_each_allocation(check_tags, "<a><==[ ]=></a>", Tags_ERROR_LEXICAL, Tags_ERROR_MEMORY);
    /* This is so long that searches pass landmarks. */
    char list[512] = "<a>";
    for (int i = 0; i < 80; i++) strcat(list, "<b/>");
    fail_each_allocation(tree_of_tags, strcat(list, "</a>"), Tags_OK, Tags_ERROR_MEMORY);
    const char *deep = "[\x80\x80\x80\x80\x80\x80\x80\x80:\x80\x80\x80\x80\x80\x80\x80\x80.]";
    fail_each_allocation(tree_of_rows, deep, Rows_OK, Rows_ERROR_MEMORY);
    /* Fences and nested lexemes allocate nothing. */
    assert(allocations("<a><=[]>]=>{-{--}-}<[]></a>") == allocations("<a>x</a>"));
    return 0;
}
