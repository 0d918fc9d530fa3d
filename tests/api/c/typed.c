/* Typed trees, lossless trees and start symbols. With an argument, it misuses an accessor. */

#include "clashing.h"
#include "heap.h"
#include "operators.h"
#include "script.h"
#include "text.h"
#include "triples.h"

#define SPELLS(prefix, typed, expected) \
    spells(prefix##_ast_text((typed).node), prefix##_ast_length((typed).node), expected)

static Script_ast_Statement next_statement(Script_ast_Statement_List *body, Script_ast_Statement_Tag tag) {
    Script_ast_Statement statement;
    assert(Script_ast_next_Statement(body, &statement) && Script_ast_Statement_tag(statement) == tag);
    return statement;
}

static void fields_give_one_child_or_none_or_a_list(void) {
    Script_parser parser = {0};
    Script_ast_Program root;
    assert(!Script_parse_ast(&parser, TEXT("let a = [b, (c), []]; let d; swap x y;"), &root));
    assert(!parser.tree && Script_stack_size(&parser.stacks.targets) == 2);
    Script_ast_Statement_List body = Script_ast_Program_body(root);

    Script_ast_Statement let = next_statement(&body, Script_ast_StatementLet);
    Script_ast_token target = Script_ast_StatementLet_target(let);
    assert(SPELLS(Script, target, "a") && Script_ast_terminal(target) == Script_T_NAME);
    Script_ast_Expr value, item;
    assert(Script_ast_StatementLet_value(let, NULL) && Script_ast_StatementLet_value(let, &value));
    Script_ast_Expr_List items = Script_ast_ExprArray_items(value);
    assert(Script_ast_next_Expr(&items, &item) && SPELLS(Script, item, "b"));
    assert(Script_ast_next_Expr(&items, &item) && SPELLS(Script, Script_ast_ExprGroup_inner(item), "c"));
    assert(Script_ast_next_Expr(&items, &item) && !Script_ast_next_Expr(&items, &item));
    assert(!Script_ast_next_Expr(&items, &item) && SPELLS(Script, item, "[]"));
    items = Script_ast_ExprArray_items(item);
    assert(!Script_ast_next_Expr(&items, &item));

    assert(!Script_ast_StatementLet_value(next_statement(&body, Script_ast_StatementLet), &value));

    Script_ast_Statement swap = next_statement(&body, Script_ast_StatementSwap);
    assert(SPELLS(Script, Script_ast_StatementSwap_left(swap), "x"));
    assert(SPELLS(Script, Script_ast_StatementSwap_right(swap), "y"));
    assert(!Script_ast_next_Statement(&body, &swap));
    Script_parser_free(&parser);
}

static void a_mixed_field_says_what_it_holds(void) {
    Script_parser parser = {0};
    Script_ast_Program root;
    assert(!Script_parse_ast(&parser, TEXT("print (a); print !b; print 3;"), &root));
    Script_ast_Statement_List body = Script_ast_Program_body(root);
    for (int i = 0; i < 3; i++) {
        Script_ast_Statement print = next_statement(&body, Script_ast_StatementPrint);
        Script_ast_ExprOrFlagOrToken item = Script_ast_StatementPrint_item(print);
        assert(Script_ast_is_ExprOrFlagOrToken(item.node) && !Script_ast_is_ExprOrFlagOrToken(print.node));
        switch (Script_ast_ExprOrFlagOrToken_tag(item)) {
        case Script_ast_ExprOrFlagOrToken_is_Expr:
            assert(i == 0 && Script_ast_Expr_tag(Script_ast_to_Expr(item.node)) == Script_ast_ExprGroup);
            break;
        case Script_ast_ExprOrFlagOrToken_is_Flag:
            assert(i == 1 && SPELLS(Script, Script_ast_Flag_name(Script_ast_to_Flag(item.node)), "b"));
            break;
        case Script_ast_ExprOrFlagOrToken_is_token:
            assert(i == 2 && Script_ast_terminal(Script_ast_to_token(item.node)) == Script_T_NUMBER);
            break;
        }
    }
    Script_parser_free(&parser);
}

static void a_field_may_depend_on_what_follows(void) {
    for (int is_lossless = 0; is_lossless < 2; is_lossless++) {
        Script_parser parser = {0};
        Script_ast_Program root;
        const char input[] = "show a # note\n. b; show c;";
        assert(!(is_lossless ? Script_parse_lossless_ast : Script_parse_ast)(&parser, TEXT(input), &root));
        Script_ast_Statement_List body = Script_ast_Program_body(root);
        Script_ast_token table;
        Script_ast_Statement show = next_statement(&body, Script_ast_StatementShow);
        assert(Script_ast_StatementShow_table(show, &table) && SPELLS(Script, table, "a"));
        assert(SPELLS(Script, Script_ast_StatementShow_column(show), "b"));
        show = next_statement(&body, Script_ast_StatementShow);
        assert(!Script_ast_StatementShow_table(show, &table));
        assert(SPELLS(Script, Script_ast_StatementShow_column(show), "c"));
        Script_parser_free(&parser);
    }
}

/* `head` `count` times, then `middle`, then `tail` `count` times. */
static char *repeated(const char *head, const char *middle, const char *tail, size_t count) {
    char *text = malloc((strlen(head) + strlen(tail)) * count + strlen(middle) + 1), *end = text;
    for (size_t i = 0; i < count; i++) end += sprintf(end, "%s", head);
    end += sprintf(end, "%s", middle);
    for (size_t i = 0; i < count; i++) end += sprintf(end, "%s", tail);
    return text;
}

static void leaves_spell_the_input_and_know_their_places(void) {
    char *input = repeated(" let éé = [é, b]; # é\r\n\tshow a.b;\n", "", "", 20000);
    size_t length = strlen(input), spelled = 0, comments = 0, line = 1, column = 1;
    Script_parser parser = {0};
    Script_ast_Program root;
    assert(!Script_parse_lossless_ast(&parser, input, length, &root));
    for (Script_ast_walker walker = Script_ast_walk(root.node); Script_ast_step(&walker);) {
        Script_ast_node node = walker.node;
        if (walker.is_leaving || !(Script_ast_is_token(node) || Script_ast_is_ignored(node))) continue;
        assert(Script_ast_offset(node) == spelled && Script_ast_text(node) == input + spelled);
        assert(Script_ast_line(node) == line && Script_ast_column(node) == column);
        comments += Script_ast_node_tag(node) == Script_ast_node_is_ignored && equal(Script_ast_name(node), "Comment");
        for (size_t end = spelled + Script_ast_length(node); spelled < end; spelled++) {
            line += input[spelled] == '\n';
            column = input[spelled] == '\n' ? 1 : column + ((input[spelled] & 0xc0) != 0x80);
        }
    }
    assert(spelled == length && comments == 20000);
    assert(Script_ast_line(root.node) == 1);
    Script_parser_free(&parser);
    free(input);
}

static void the_nodes_are_those_of_the_untyped_tree(void) {
    const char input[] = " let a = [b, (c)]; print !d; ";
    Script_parser typed = {0}, untyped = {0};
    Script_ast_Program root;
    assert(!Script_parse_ast(&typed, TEXT(input), &root) && !Script_parse_tree(&untyped, TEXT(input)));
    const Script_node *expected = untyped.tree;
    for (Script_ast_walker walker = Script_ast_walk(root.node); Script_ast_step(&walker);) {
        if (walker.is_leaving) continue;
        assert(equal(Script_ast_name(walker.node), expected->name));
        assert(Script_ast_text(walker.node) == expected->text && Script_ast_length(walker.node) == expected->length);
        Script_ast_node child, parent;
        bool has_child = Script_ast_first_child(walker.node, &child);
        for (const Script_node *own = Script_first_child(expected); own; own = Script_next_child(expected, own)) {
            assert(has_child && Script_ast_offset(child) == own->offset);
            assert(Script_ast_parent(child, &parent) && equal(Script_ast_name(parent), expected->name));
            has_child = Script_ast_next_sibling(child, &child);
        }
        assert(!has_child);
        expected++;
    }
    assert(expected == untyped.tree + untyped.tree->descendants + 1);
    assert(!Script_ast_parent(root.node, NULL) && !Script_ast_next_sibling(root.node, NULL));
    Script_parser_free(&typed);
    Script_parser_free(&untyped);
}

static void a_walk_skips_children_and_stays_below_its_top(void) {
    Script_parser parser = {0};
    Script_ast_Program root;
    assert(!Script_parse_ast(&parser, TEXT("swap (a) b; let c;"), &root));
    Script_ast_Statement_List body = Script_ast_Program_body(root);
    Script_ast_walker walker = Script_ast_walk(next_statement(&body, Script_ast_StatementSwap).node);
    char trace[80] = "";
    for (size_t i = 0; Script_ast_step(&walker); i++) {
        trace[i] = walker.is_leaving ? '/' : *Script_ast_text(walker.node);
        if (Script_ast_is_Expr(walker.node)) Script_ast_skip_children(&walker);
    }
    assert(equal(trace, "ss/(/b/;//") && !Script_ast_step(&walker));
    Script_parser_free(&parser);
}

static void a_deep_tree_takes_no_stack_and_few_blocks(void) {
    const size_t depth = 200000;
    char *input = repeated("(", "a", ")", depth);
    Heap heap = {0};
    Script_parser parser = {.user = &heap, .reallocate = reallocate};
    Script_ast_Expr root;
    assert(!Script_parse_ast_from_expr(&parser, input, strlen(input), &root) && heap.live <= 3);
    size_t calls = heap.calls, open = 0, most = 0;
    for (Script_ast_walker walker = Script_ast_walk(root.node); Script_ast_step(&walker);) {
        open = walker.is_leaving ? open - 1 : open + 1;
        if (open > most) most = open;
    }
    assert(open == 0 && most == depth + 2);
    while (Script_ast_Expr_tag(root) == Script_ast_ExprGroup) root = Script_ast_ExprGroup_inner(root);
    assert(Script_ast_column(root.node) == depth + 1 && heap.calls == calls);
    Script_parser_free(&parser);
    assert(heap.live == 0);
    free(input);
}

static void each_start_symbol_has_its_functions(void) {
    Script_parser parser = {0};
    Script_ast_Program program;
    Script_ast_Expr expr;
    assert(Script_check(&parser, TEXT("[a]")) == Script_ERROR_SYNTAX && !Script_check_from_expr(&parser, TEXT("[a]")));
    assert(!Script_parse_from_program(&parser, TEXT("let a;")) && Script_stack_size(&parser.stacks.targets) == 1);
    assert(Script_parse_from_expr(&parser, TEXT("let a;")) == Script_ERROR_SYNTAX);
    assert(!Script_parse_tree_from_expr(&parser, TEXT("a")) && equal(parser.tree->name, "expr"));
    assert(!Script_parse_lossless_ast_from_expr(&parser, TEXT(" a "), &expr) && SPELLS(Script, expr, " a "));
    assert(SPELLS(Script, Script_ast_ExprVariable_name(expr), "a"));
    assert(!Script_parse_ast_from_program(&parser, NULL, 0, &program) && SPELLS(Script, program, ""));
    assert(Script_ast_line(program.node) == 1 && !Script_ast_first_child(program.node, NULL));
    Script_parser_free(&parser);
}

static long value_of(Operators_ast_Expr expr) {
    if (Operators_ast_Expr_tag(expr) == Operators_ast_ExprNumber) {
        return atol(Operators_ast_text(Operators_ast_ExprNumber_number(expr).node));
    }
    long left = value_of(Operators_ast_ExprBinary_left(expr)), right = value_of(Operators_ast_ExprBinary_right(expr));
    Operators_terminal sign = Operators_ast_terminal(Operators_ast_ExprBinary_operator(expr));
    return sign == Operators_T_PLUS ? left + right : sign == Operators_T_MINUS ? left - right : left * right;
}

static int parse_operators(Heap *heap, const char *input) {
    Operators_parser parser = {.user = heap, .reallocate = reallocate};
    Operators_ast_Expr root;
    Operators_status status = Operators_parse_lossless_ast(&parser, input, strlen(input), &root);
    assert(status || value_of(root) == 100 - 20 - 3 * 4 + 5);
    Operators_parser_free(&parser);
    return status;
}

static int parse_triples(Heap *heap, const char *input) {
    Triples_parser parser = {.user = heap, .reallocate = reallocate};
    Triples_ast_Word root;
    Triples_status status = Triples_parse_ast(&parser, input, strlen(input), &root);
    if (!status) {
        assert(SPELLS(Triples, Triples_ast_Word_first(root), "aa"));
        Triples_ast_Bs inner = Triples_ast_BsPlant_rest(Triples_ast_Word_second(root));
        assert(SPELLS(Triples, inner, "b c"));
        assert(Triples_ast_Bs_tag(Triples_ast_BsPlant_rest(inner)) == Triples_ast_BsClose);
    }
    Triples_parser_free(&parser);
    return status;
}

static int parse_script(Heap *heap, const char *input) {
    Script_parser parser = {.user = heap, .reallocate = reallocate};
    Script_ast_Program root;
    Script_status status = Script_parse_lossless_ast(&parser, input, strlen(input), &root);
    Script_parser_free(&parser);
    return status;
}

static void each_method_gives_its_tree_or_runs_out_of_memory(void) {
    fail_each_allocation(parse_operators, "100 - 20 - 3 * 4 + 5", Operators_OK, Operators_ERROR_MEMORY);
    fail_each_allocation(parse_triples, "aaa bbb ccc", Triples_OK, Triples_ERROR_MEMORY);
    fail_each_allocation(parse_script, "show a.b; # c\nlet d = [(f), g];", Script_OK, Script_ERROR_MEMORY);
    fail_each_allocation(parse_script, "show a.b; let;", Script_ERROR_SYNTAX, Script_ERROR_MEMORY);
}

static void any_name_will_do(void) {
    Clash_parser parser = {0};
    Clash_ast_Node root;
    assert(!Clash_parse_ast(&parser, TEXT("1 p q 4 r 5 s 6 ; 8 9 */ ?\?/ 0 % & u"), &root));
    Clash_ast_Parser first = Clash_ast_Node_node(root);
    assert(SPELLS(Clash, Clash_ast_ParserTag2_int(first), "p") && SPELLS(Clash, Clash_ast_ParserTag2_int_2(first), "q"));
    assert(SPELLS(Clash, Clash_ast_Token_terminal(Clash_ast_Node_tag(root)), "r"));
    assert(Clash_ast_is_List(Clash_ast_Node_parse(root).node));
    assert(SPELLS(Clash, Clash_ast_GGEN_left(Clash_ast_Eof_variant(Clash_ast_Node_errno(root))), "u"));
    assert(!Clash_parse_from_tree(&parser, TEXT("t")) && !Clash_check_from_int(&parser, TEXT("i")));
    Clash_parser_free(&parser);
}

static void misuse(const char *how) {
    Script_parser parser = {0};
    Script_ast_Expr root;
    assert(!Script_parse_ast_from_expr(&parser, TEXT("[a]"), &root));
    if (equal(how, "variant")) Script_ast_ExprGroup_inner(root);
    if (equal(how, "type")) Script_ast_to_Flag(root.node);
    Script_parser_free(&parser);
}

int main(int argc, char **argv) {
    if (argc > 1) {
        misuse(argv[1]);
        return 0;
    }
    fields_give_one_child_or_none_or_a_list();
    a_mixed_field_says_what_it_holds();
    a_field_may_depend_on_what_follows();
    leaves_spell_the_input_and_know_their_places();
    the_nodes_are_those_of_the_untyped_tree();
    a_walk_skips_children_and_stays_below_its_top();
    a_deep_tree_takes_no_stack_and_few_blocks();
    each_start_symbol_has_its_functions();
    each_method_gives_its_tree_or_runs_out_of_memory();
    any_name_will_do();
}
