/* Uses three parsers through their headers. With ONE_UNIT it includes their sources too. */

#include "counted.h"
#include "hostile.h"
#include "list.h"

#ifdef ONE_UNIT
#include "counted.c"
#include "hostile.c"
#include "list.c"
#endif
#include "heap.h"
#include "text.h"

#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef demo_lists_List_parser Parser;
typedef demo_lists_List_token Token;
typedef demo_lists_List_node Node;

static bool reports(const demo_lists_List_error *error, const char *expected) {
    char text[400];
    FILE *file = tmpfile();
    assert(file);
    demo_lists_List_report(error, "in%s", file);
    rewind(file);
    size_t length = fread(text, 1, sizeof text, file);
    fclose(file);
    return spells(text, length, expected);
}

static void stacks_have_two_ends(void) {
    Parser parser = {0};
    demo_lists_List_stack *words = &parser.stacks.words;
    Token token;
    assert(!demo_lists_List_stack_pop_back(words, &token) && !demo_lists_List_stack_at(words, 0));
    assert(demo_lists_List_parse(&parser, TEXT("[one [two] three]")) == demo_lists_List_OK);
    assert(demo_lists_List_stack_size(words) == 3);
    assert(demo_lists_List_stack_at(words, 1)->offset == 6 && !demo_lists_List_stack_at(words, 3));
    assert(demo_lists_List_stack_pop_front(words, &token) && spells(token.text, token.length, "one"));
    assert(demo_lists_List_stack_pop_back(words, &token) && spells(token.text, token.length, "three"));
    assert(token.terminal == demo_lists_List_T_WORD);
    assert(demo_lists_List_stack_pop_back(words, NULL) && !demo_lists_List_stack_pop_front(words, &token));
    demo_lists_List_parser_free(&parser);
}

static int drop_the_oldest(Parser *parser) {
    demo_lists_List_stack_pop_front(&parser->stacks.words, NULL);
    return 0;
}

static void a_stack_keeps_its_order_while_it_wraps_and_grows(void) {
    char input[1 + 100 * 5 + 1] = "[";
    for (size_t i = 0; i < 100; i++) memcpy(input + 1 + 5 * i, "a [b]", 5);
    input[sizeof input - 1] = ']';
    Parser parser = {.funcs.close = drop_the_oldest};
    assert(demo_lists_List_parse(&parser, input, sizeof input) == demo_lists_List_OK);
    assert(demo_lists_List_stack_size(&parser.stacks.words) == 99);
    for (size_t i = 0, word = 101; i < 99; i++, word++) {
        assert(demo_lists_List_stack_at(&parser.stacks.words, i)->offset == 1 + word / 2 * 5 + word % 2 * 3);
    }
    demo_lists_List_parser_free(&parser);
}

static int judge(Parser *parser) {
    const demo_lists_List_stack *words = &parser->stacks.words;
    const Token *word = demo_lists_List_stack_at(words, demo_lists_List_stack_size(words) - 1);
    char message[] = "100%s bad";
    if (spells(word->text, word->length, "bad")) return demo_lists_List_stop(parser, -7, message);
    if (spells(word->text, word->length, "doubt")) return demo_lists_List_stop(parser, 0, "never mind");
    return spells(word->text, word->length, "mute") ? 9 : 0;
}

static void a_func_stops_the_parse(void) {
    Parser parser = {.funcs.word = judge};
    const demo_lists_List_error *error = &parser.error;
    assert(demo_lists_List_parse(&parser, TEXT("[a bad c]")) == demo_lists_List_ERROR_STOPPED);
    assert(error->code == -7 && error->offset == 3 && demo_lists_List_stack_size(&parser.stacks.words) == 2);
    assert(reports(error, "error: 100%s bad\n --> in%s:1:4\n  |\n1 | [a bad c]\n  |    ^^^\n"));

    assert(demo_lists_List_parse_tree(&parser, TEXT("[doubt mute]")) == demo_lists_List_ERROR_STOPPED);
    assert(error->code == 9 && equal(error->message, "a func stopped the parse with code 9") && !parser.tree);

    assert(demo_lists_List_check(&parser, TEXT("[bad]")) == demo_lists_List_OK);
    assert(error->code == 0 && reports(error, "") && demo_lists_List_stack_size(&parser.stacks.words) == 0);
    demo_lists_List_parser_free(&parser);
}

static void errors_have_fields(void) {
    Parser parser = {0};
    const demo_lists_List_error *error = &parser.error;
    assert(demo_lists_List_check(&parser, TEXT("[\n'é'] x")) == demo_lists_List_ERROR_SYNTAX);
    assert(error->offset == 8 && error->line == 2 && error->column == 6 && error->note_count == 0);
    assert(error->expected_count == 1 && error->expected[0] == demo_lists_List_T_END_OF_INPUT);
    assert(reports(error, "error: unexpected Word \"x\", expected end of input\n --> in%s:2:6\n  |\n"
                          "2 | 'é'] x\n  |      ^\n  = help: remove this and what follows\n"));

    assert(demo_lists_List_check(&parser, TEXT("['open")) == demo_lists_List_ERROR_LEXICAL);
    assert(error->note_count == 1 && strstr(error->notes[0], "the input ends") && error->expected_count == 4);
    assert(demo_lists_List_check(&parser, TEXT("['\0' \0]")) == demo_lists_List_ERROR_LEXICAL && error->offset == 5);
    assert(demo_lists_List_check(&parser, TEXT("['\xff']")) == demo_lists_List_ERROR_ENCODING && error->offset == 2);
    assert(demo_lists_List_check(&parser, NULL, 0) == demo_lists_List_ERROR_SYNTAX && error->column == 1);
    assert(equal(demo_lists_List_terminal_name(error->expected[0]), "\"[\""));
    demo_lists_List_parser_free(&parser);

    GGEN_parser counted = {0};
    assert(GGEN_check(&counted, TEXT("aabcc")) == GGEN_ERROR_REGULATION && counted.error.note_count == 1);
    GGEN_parser_free(&counted);
}

static void input_is_not_read_past_its_end(void) {
    static const char whole[] = "\xef\xbb\xbf[word\r\n'é😀']";
    Parser parser = {0};
    for (size_t length = 1; length < sizeof whole; length++) {
        char *input = memcpy(malloc(length), whole, length);
        bool is_accepted = demo_lists_List_parse_tree(&parser, input, length) == demo_lists_List_OK;
        free(input);
        assert(is_accepted == (length == sizeof whole - 1) && is_accepted == reports(&parser.error, ""));
    }
    demo_lists_List_parser_free(&parser);
}

static void text_is_decoded_and_located(void) {
    char out[8] = "";
    assert(GGEN_decode(TEXT("\xff\xfe" "a\0\x3d\xd8\x00\xde"), out, 2) == 5 && equal(out, "a\xf0"));
    assert(spells(out, GGEN_decode(TEXT("\xfe\xff\0a\xd8\x3d\xde\x00"), out, sizeof out), "a😀"));
    assert(spells(out, GGEN_decode(TEXT("\xfe\xff\xd8\x3d\xde"), out, sizeof out), "\xff\xff"));
    assert(spells(out, GGEN_decode(TEXT("é"), out, sizeof out), "é") && GGEN_decode(NULL, 0, NULL, 0) == 0);
    size_t line, column;
    GGEN_position(TEXT("a\néb"), 99, &line, &column);
    assert(line == 2 && column == 3);
}

static void the_tree_has_children(void) {
    Parser parser = {0};
    assert(demo_lists_List_parse_tree(&parser, TEXT(" [ ab ] ")) == demo_lists_List_OK);
    const Node *root = parser.tree, *child = demo_lists_List_first_child(root);
    assert(equal(root->name, "list") && root->rule == 1 && root->descendants == 5);
    assert(root->offset == 1 && spells(root->text, root->length, "[ ab ]"));
    assert(child->rule == 0 && child->terminal == demo_lists_List_T_LEFT_BRACKET);
    child = demo_lists_List_next_child(root, child);
    assert(child->rule == 2 && equal(demo_lists_List_first_child(child)->name, "Word"));
    child = demo_lists_List_next_child(root, child);
    assert(equal(child->name, "rest") && child->offset == 6 && !child->length && !demo_lists_List_first_child(child));
    child = demo_lists_List_next_child(root, child);
    assert(spells(child->text, child->length, "]") && !demo_lists_List_next_child(root, child));
    assert(demo_lists_List_stack_size(&parser.stacks.words) == 1);

    assert(demo_lists_List_parse(&parser, TEXT("[]")) == demo_lists_List_OK && !parser.tree);
    demo_lists_List_parser_free(&parser);
    demo_lists_List_parser_free(&parser);
}

static void a_deep_tree_needs_no_call_stack(void) {
    const size_t depth = 300000;
    char *input = malloc(2 * depth);
    memset(input, '[', depth);
    memset(input + depth, ']', depth);
    Parser parser = {0};
    assert(demo_lists_List_parse_tree(&parser, input, 2 * depth) == demo_lists_List_OK);
    assert(parser.tree->descendants == 5 * depth - 2 && parser.tree->length == 2 * depth);
    demo_lists_List_parser_free(&parser);
    free(input);
}

static int count_call(int_parser *parser) {
    ++*(int *)parser->user;
    return 0;
}

static void hostile_names_work(void) {
    int calls = 0;
    int_parser parser = {.user = &calls, .funcs = {.return_ = count_call, .assert = count_call, .xor_ = count_call}};
    assert(int_parse(&parser, TEXT("EOF NULL OK INVALID CODE */ /* ?\?/ ?\?\?= %s%n \\ \0001 é1 GGEN_x")) == int_OK);
    assert(calls == 3 && int_stack_at(&parser.stacks.errno_, 0)->terminal == int_T_EOF);
    assert(int_stack_size(&parser.stacks.class_) == 1 && int_stack_size(&parser.stacks.class_2) == 1);
    assert(equal(int_terminal_name(int_T_QUESTION_QUESTION_SLASH), "\"?\?/\""));
    assert(equal(int_terminal_name(int_T_GGEN_X), "\"GGEN_x\""));
    assert(int_check(&parser, TEXT("%s%n")) == int_ERROR_SYNTAX && strstr(parser.error.message, "%s%n"));
    int_parser_free(&parser);
}

static void *parse_often(void *unused) {
    GGEN_parser parser = {0};
    for (int i = 0; i < 500; i++) {
        assert(GGEN_parse_tree(&parser, TEXT("aaabbbccc")) == GGEN_OK && GGEN_stack_size(&parser.stacks.letters) == 6);
        assert(GGEN_check(&parser, TEXT("aaabbccc")) != GGEN_OK && parser.error.offset == 5);
    }
    GGEN_parser_free(&parser);
    return unused;
}

static void threads_share_nothing(void) {
    pthread_t threads[4];
    for (size_t i = 0; i < 4; i++) assert(pthread_create(&threads[i], NULL, parse_often, NULL) == 0);
    for (size_t i = 0; i < 4; i++) assert(pthread_join(threads[i], NULL) == 0);
}

static int parse_list(Heap *heap, const char *input) {
    Parser parser = {.user = heap, .reallocate = reallocate, .funcs.word = judge};
    demo_lists_List_status status = demo_lists_List_parse_tree(&parser, input, strlen(input));
    assert(status == parser.error.kind && (status == demo_lists_List_OK) == (parser.tree != NULL));
    assert((status == demo_lists_List_OK) == reports(&parser.error, ""));
    demo_lists_List_parser_free(&parser);
    return status;
}

static int parse_counted(Heap *heap, const char *input) {
    GGEN_parser parser = {.user = heap, .reallocate = reallocate};
    GGEN_status status = GGEN_parse_tree(&parser, input, strlen(input));
    assert(status != GGEN_ERROR_MEMORY || (equal(parser.error.message, "out of memory") && parser.error.line == 1));
    GGEN_parser_free(&parser);
    return status;
}

static void any_allocation_may_fail(void) {
    fail_each_allocation(parse_list, "[a b c d e f g h i [[[[[[j]]]]]]]", GGEN_OK, GGEN_ERROR_MEMORY);
    fail_each_allocation(parse_list, "[a bad]", GGEN_ERROR_STOPPED, GGEN_ERROR_MEMORY);
    fail_each_allocation(parse_list, "[a mute]", GGEN_ERROR_STOPPED, GGEN_ERROR_MEMORY);
    fail_each_allocation(parse_list, "[a] b", GGEN_ERROR_SYNTAX, GGEN_ERROR_MEMORY);
    fail_each_allocation(parse_list, "['a", GGEN_ERROR_LEXICAL, GGEN_ERROR_MEMORY);
    fail_each_allocation(parse_list, "[\xff", GGEN_ERROR_ENCODING, GGEN_ERROR_MEMORY);
    fail_each_allocation(parse_counted, "aaaaaaaaaabbbbbbbbbbcccccccccc", GGEN_OK, GGEN_ERROR_MEMORY);
    fail_each_allocation(parse_counted, "aaabbccc", GGEN_ERROR_REGULATION, GGEN_ERROR_MEMORY);
}

int main(void) {
    stacks_have_two_ends();
    a_stack_keeps_its_order_while_it_wraps_and_grows();
    a_func_stops_the_parse();
    errors_have_fields();
    input_is_not_read_past_its_end();
    text_is_decoded_and_located();
    the_tree_has_children();
    a_deep_tree_needs_no_call_stack();
    hostile_names_work();
    threads_share_nothing();
    any_allocation_may_fail();
}
