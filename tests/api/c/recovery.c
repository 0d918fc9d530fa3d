/* Recovers from errors as a program would. */

#include <assert.h>

#include "heap.h"
#include "list.h"
#include "operators.h"
#include "script.h"
#include "tags.h"
#include "text.h"
#include "triples.h"

static const char WRONG[] = "let a = b; # one\nlet = c;\nswap x y z;\nshow $$ z;";

static void errors_have_places_and_repairs(void) {
    Script_parser parser = {0};
    Script_ast_Program program;
    assert(Script_recover(&parser, TEXT(WRONG), false, 0, &program) == Script_OK);
    assert(parser.error.kind == Script_OK && parser.error_count == 3);

    const Script_error *missing = &parser.errors[0], *extra = &parser.errors[1], *junk = &parser.errors[2];
    assert(missing->kind == Script_ERROR_SYNTAX && missing->line == 2 && missing->column == 5);
    assert(spells(WRONG + missing->offset, missing->end - missing->offset, "="));
    assert(missing->expected_count == 1 && missing->expected[0] == Script_T_NAME);
    assert(equal(missing->help, "Name is missing") && missing->repair_start == missing->repair_end);
    assert(extra->line == 3 && extra->column == 10 && extra->replacement_length == 0);
    assert(junk->kind == Script_ERROR_LEXICAL && junk->line == 4 && junk->column == 6);
    assert(spells(WRONG + junk->repair_start, junk->repair_end - junk->repair_start, "$$"));

    char report[200] = "";
    FILE *file = tmpfile();
    Script_report(missing, "input", file);
    rewind(file);
    assert(fread(report, 1, sizeof report - 1, file) > 0 && fclose(file) == 0);
    assert(strstr(report, " --> input:2:5\n") && strstr(report, "= help: Name is missing\n"));

    /* The next parse forgets them. */
    assert(Script_parse_ast(&parser, TEXT(WRONG), &program) == Script_ERROR_SYNTAX);
    assert(!parser.errors && parser.error_count == 0 && !parser.error.is_repaired && !parser.error.replacement);
    assert(Script_recover(&parser, TEXT("let a;"), false, 0, &program) == Script_OK && parser.error_count == 0);
    Script_parser_free(&parser);
}

static void the_edits_give_text_that_parses(void) {
    Script_parser parser = {0};
    Script_ast_Program program;
    assert(Script_recover(&parser, TEXT(WRONG), false, 0, &program) == Script_OK);
    char mended[200] = "";
    size_t done = 0;
    for (const Script_error *error = parser.errors; error < parser.errors + parser.error_count; error++) {
        assert(error->is_repaired && error->repair_start >= done);
        strncat(mended, WRONG + done, error->repair_start - done);
        strncat(mended, error->replacement, error->replacement_length);
        done = error->repair_end;
    }
    strcat(mended, WRONG + done);
    assert(Script_check(&parser, mended, strlen(mended)) == Script_OK);
    Script_parser_free(&parser);
}

/* An accessor aborts if a child that it promises is not there. */
static void read_expr(Script_ast_Expr expr) {
    if (Script_ast_Expr_tag(expr) == Script_ast_ExprGroup) read_expr(Script_ast_ExprGroup_inner(expr));
    if (Script_ast_Expr_tag(expr) != Script_ast_ExprArray) return;
    Script_ast_Expr_List items = Script_ast_ExprArray_items(expr);
    for (Script_ast_Expr item; Script_ast_next_Expr(&items, &item);) read_expr(item);
}

static void read_statement(Script_ast_Statement statement) {
    Script_ast_Expr value;
    Script_ast_token table;
    switch (Script_ast_Statement_tag(statement)) {
    case Script_ast_StatementLet:
        assert(Script_ast_terminal(Script_ast_StatementLet_target(statement)) == Script_T_NAME);
        if (Script_ast_StatementLet_value(statement, &value)) read_expr(value);
        break;
    case Script_ast_StatementSwap:
        read_expr(Script_ast_StatementSwap_left(statement));
        read_expr(Script_ast_StatementSwap_right(statement));
        break;
    case Script_ast_StatementPrint:
        assert(!Script_ast_is_skipped(Script_ast_StatementPrint_item(statement).node));
        break;
    case Script_ast_StatementShow:
        if (Script_ast_StatementShow_table(statement, &table)) assert(Script_ast_terminal(table) == Script_T_NAME);
        assert(Script_ast_terminal(Script_ast_StatementShow_column(statement)) == Script_T_NAME);
        break;
    }
}

/* Reads every field, and checks that the leaves spell the input. Returns how many are skipped. */
static size_t read_tree(const char *input, size_t length) {
    Script_parser parser = {0};
    Script_ast_Program program;
    assert(Script_recover(&parser, input, length, true, 0, &program) == Script_OK);
    Script_ast_Statement_List body = Script_ast_Program_body(program);
    for (Script_ast_Statement statement; Script_ast_next_Statement(&body, &statement);) read_statement(statement);

    size_t spelled = 0, skipped = 0;
    for (Script_ast_walker walker = Script_ast_walk(program.node); Script_ast_step(&walker);) {
        Script_ast_node node = walker.node;
        Script_ast_node_Tag tag = Script_ast_node_tag(node);
        if (walker.is_leaving || (tag != Script_ast_node_is_token && tag != Script_ast_node_is_ignored)) continue;
        assert(Script_ast_name(node) && Script_ast_offset(node) == spelled);
        assert(Script_ast_is_token(node) + Script_ast_is_ignored(node) + Script_ast_is_skipped(node) == 1);
        assert(Script_ast_is_missing(node) == (Script_ast_length(node) == 0));
        spelled += Script_ast_length(node);
        skipped += Script_ast_is_skipped(node);
    }
    assert(spelled == length);
    Script_parser_free(&parser);
    return skipped;
}

static void repaired_trees_are_whole(void) {
    assert(read_tree(TEXT(WRONG)) == 2);
    assert(read_tree(TEXT("let \xff a;")) == 1);
    /* Without each piece of up to four bytes in turn. */
    const char right[] = "let a = [b, (c)]; swap d e; # f\nprint !g; print 1; show h.i;";
    for (size_t at = 0; at + 4 < sizeof right; at++) {
        for (size_t lost = 1; lost <= 4; lost++) {
            char input[sizeof right];
            memcpy(input, right, at);
            strcpy(input + at, right + at + lost);
            read_tree(input, strlen(input));
        }
    }
}

static void an_unfinished_construct_has_its_node(void) {
    Script_parser parser = {0};
    Script_ast_Program program;
    assert(Script_recover(&parser, TEXT("swap (a"), false, 0, &program) == Script_OK && parser.error_count == 1);
    Script_ast_Statement_List body = Script_ast_Program_body(program);
    Script_ast_Statement swap;
    assert(Script_ast_next_Statement(&body, &swap));
    Script_ast_node inner = Script_ast_ExprGroup_inner(Script_ast_StatementSwap_left(swap)).node;
    assert(spells(Script_ast_text(inner), Script_ast_length(inner), "a"));
    assert(Script_ast_length(Script_ast_StatementSwap_right(swap).node) == 0);
    Script_parser_free(&parser);
}

static void the_options_are_obeyed(void) {
    Script_parser parser = {0};
    Script_ast_Program program;
    assert(Script_recover(&parser, TEXT(WRONG), false, 2, &program) == Script_OK && parser.error_count == 2);
    assert(parser.errors[1].note_count == 1 && Script_ast_length(program.node) == strlen(WRONG));

    char many[150 * 20] = "";
    for (int i = 0; i < 150; i++) strcat(many, "let; let a; let b;");
    assert(Script_recover(&parser, many, strlen(many), false, 0, &program) == Script_OK && parser.error_count == 100);

    Script_ast_Expr expr;
    assert(Script_recover_from_expr(&parser, TEXT("[a, b"), false, 0, &expr) == Script_OK && parser.error_count == 1);
    assert(Script_ast_Expr_tag(expr) == Script_ast_ExprArray && equal(parser.errors[0].replacement, "]"));
    Script_parser_free(&parser);
}

static int count_word(demo_lists_List_parser *parser) {
    ++*(int *)parser->user;
    return 0;
}

static int refuse_word(demo_lists_List_parser *parser) {
    return demo_lists_List_stop(parser, 7, "no words");
}

static void funcs_stop_at_the_first_error(void) {
    int words = 0;
    demo_lists_List_parser parser = {.user = &words, .funcs.word = count_word};
    demo_lists_List_ast_List list;
    assert(demo_lists_List_recover(&parser, TEXT("[a b ? c d]"), false, 0, &list) == demo_lists_List_OK);
    assert(parser.error_count == 1 && words == 2 && demo_lists_List_stack_size(&parser.stacks.words) == 2);

    parser.funcs.word = refuse_word;
    assert(demo_lists_List_recover(&parser, TEXT("[a b ? c d]"), false, 0, &list) == demo_lists_List_ERROR_STOPPED);
    assert(parser.error.code == 7 && equal(parser.error.message, "no words") && parser.error_count == 0);
    demo_lists_List_parser_free(&parser);
}

/* Defines a function for `fail_each_allocation`. There are errors if and only if there is a tree. */
#define RECOVER_WITH_HEAP(Prefix, Root) \
    static int recover_##Prefix(Heap *heap, const char *input) { \
        Prefix##_parser parser = {.user = heap, .reallocate = reallocate}; \
        Prefix##_ast_##Root root; \
        Prefix##_status status = Prefix##_recover(&parser, input, strlen(input), true, 0, &root); \
        assert((status == Prefix##_OK) == (parser.error_count > 0) && parser.error.kind == status); \
        Prefix##_parser_free(&parser); \
        return (int)status; \
    }
RECOVER_WITH_HEAP(Script, Program)
RECOVER_WITH_HEAP(Operators, Expr)
RECOVER_WITH_HEAP(Triples, Word)
RECOVER_WITH_HEAP(Tags, Element)

static void any_allocation_may_fail(void) {
    fail_each_allocation(recover_Script, WRONG, Script_OK, Script_ERROR_MEMORY);
    fail_each_allocation(recover_Operators, "1 + * 2 +", Operators_OK, Operators_ERROR_MEMORY);
    fail_each_allocation(recover_Triples, "a a b c c", Triples_OK, Triples_ERROR_MEMORY);
    fail_each_allocation(recover_Tags, "<a><b></c>", Tags_OK, Tags_ERROR_MEMORY);
}

int main(void) {
    errors_have_places_and_repairs();
    the_edits_give_text_that_parses();
    repaired_trees_are_whole();
    an_unfinished_construct_has_its_node();
    the_options_are_obeyed();
    funcs_stop_at_the_first_error();
    any_allocation_may_fail();
}
