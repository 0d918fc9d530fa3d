/* Uses two translators through their headers. */

#include "held.h"
#include "sums.h"
#include "heap.h"
#include "text.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* Stops the parse with code 7 at its n-th write. */
typedef struct Sink {
    char text[4096];
    size_t length, writes, failing;
} Sink;

static int collect(void *context, const char *text, size_t length) {
    Sink *sink = context;
    if (++sink->writes == sink->failing) return 7;
    assert(length > 0 && sink->length + length < sizeof sink->text);
    memcpy(sink->text + sink->length, text, length);
    sink->length += length;
    return 0;
}

static bool holds(const Sums_token *token, const char *expected) {
    return spells(token->text, token->length, expected);
}

static void each_emit_is_one_write(void) {
    Sums_parser parser = {0};
    for (int run = 0; run < 2; run++) {
        Sink sink = {0};
        assert(Sums_translate(&parser, TEXT("a;((b));"), collect, &sink) == Sums_OK);
        assert(equal(sink.text, "a;((b12;") && sink.writes == 4);
    }
    assert(Sums_translate(&parser, TEXT("(a);"), NULL, NULL) == Sums_OK);
    Sums_parser_free(&parser);
}

static void nothing_is_written_twice(void) {
    /* The direct code leaves both an error and deep nesting to the tables. */
    Sums_parser parser = {0};
    Sink wrong = {0}, deep = {0};
    assert(Sums_translate(&parser, TEXT("a;b;)"), collect, &wrong) == Sums_ERROR_SYNTAX);
    assert(equal(wrong.text, "a;b;"));
    char input[500 + 1 + 500 + 1];
    memset(input, '(', 500);
    input[500] = 'a';
    memset(input + 501, ')', 500);
    input[1001] = ';';
    assert(Sums_translate(&parser, input, sizeof input, collect, &deep) == Sums_OK);
    assert(deep.writes == 501 && equal(deep.text + deep.length - 7, "499500;"));
    Sums_parser_free(&parser);
}

static int refuse(void *parser, const char *text, size_t length) {
    (void)text, (void)length;
    return Sums_stop(parser, 3, "the disk is full");
}

static void the_writer_stops_the_parse(void) {
    Sums_parser parser = {0};
    Sink sink = {.failing = 2};
    assert(Sums_translate(&parser, TEXT("a;b;c;"), collect, &sink) == Sums_ERROR_STOPPED);
    assert(equal(sink.text, "a;") && sink.writes == 2 && parser.error.code == 7 && parser.error.offset == 3);
    assert(equal(parser.error.message, "the writer stopped the parse with code 7"));
    assert(Sums_translate(&parser, TEXT("."), refuse, &parser) == Sums_ERROR_STOPPED);
    assert(parser.error.code == 3 && equal(parser.error.message, "the disk is full"));
    Sums_parser_free(&parser);
}

static void an_empty_stack_is_an_error(void) {
    Sums_parser parser = {0};
    assert(Sums_check(&parser, TEXT("=a!!")) == Sums_OK);
    assert(Sums_parse(&parser, TEXT("=a!!")) == Sums_ERROR_EMPTY_STACK);
    assert(parser.error.offset == 3 && strstr(parser.error.message, "Values"));
    assert(Sums_parse_tree(&parser, TEXT("!")) == Sums_ERROR_EMPTY_STACK && !parser.tree);
    Sums_parser_free(&parser);
}

static int take_the_oldest(Sums_parser *parser) {
    return !Sums_stack_pop_front(&parser->stacks.values, parser->user);
}

static void pushed_text_belongs_to_the_parser(void) {
    Sums_token taken;
    Sums_parser parser = {.user = &taken, .funcs.look = take_the_oldest};
    assert(Sums_parse(&parser, TEXT("=(a)(b);=(c)")) == Sums_OK);
    assert(holds(&taken, "a1") && taken.terminal == 0 && taken.offset == 0);
    assert(Sums_stack_size(&parser.stacks.values) == 1 && holds(Sums_stack_at(&parser.stacks.values, 0), "c3"));
    Sums_parser_free(&parser);
}

static void a_held_token_keeps_its_place(void) {
    Held_parser parser = {0};
    Sink sink = {0};
    assert(Held_translate(&parser, TEXT("a..!bc...="), collect, &sink) == Held_OK);
    assert(equal(sink.text, "call;set bc;"));
    const Held_token *target = Held_stack_at(&parser.stacks.targets, 0);
    assert(target->terminal == Held_T_NAME && target->offset == 4 && target->length == 2);
    assert(Held_stack_size(&parser.stacks.callees) == 1);
    Held_parser_free(&parser);
}

static int parse_with(Heap *heap, const char *input) {
    Sums_parser parser = {.user = heap, .reallocate = reallocate};
    Sums_status status = Sums_parse(&parser, input, strlen(input));
    Sums_parser_free(&parser);
    assert(heap->live == 0);
    return status;
}

static void memory_is_reused_and_may_run_out(void) {
    Heap once = {0}, often = {0};
    assert(parse_with(&once, "(a);") == Sums_OK && parse_with(&often, "((a));((a));((a));") == Sums_OK);
    assert(often.most == once.most);
    fail_each_allocation(parse_with, "=(a)=((abcdefghijklmnop))!(b);", Sums_OK, Sums_ERROR_MEMORY);
    fail_each_allocation(parse_with, "=(a)!!", Sums_ERROR_EMPTY_STACK, Sums_ERROR_MEMORY);
}

int main(void) {
    each_emit_is_one_write();
    nothing_is_written_twice();
    the_writer_stops_the_parse();
    an_empty_stack_is_an_error();
    pushed_text_belongs_to_the_parser();
    a_held_token_keeps_its_place();
    memory_is_reused_and_may_run_out();
}
