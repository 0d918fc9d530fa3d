// The headers compile as C++, after the macros of the standard library, and link with the C parsers.

#include <cassert>
#include <cerrno>
#include <csignal>

#include "counted.h"
#include "hostile.h"
#include "list.h"

int main() {
    demo_lists_List_parser list{};
    list.funcs.close = [](demo_lists_List_parser *parser) { return demo_lists_List_stop(parser, 5, "closed"); };
    assert(demo_lists_List_parse(&list, "[a]", 3) == demo_lists_List_ERROR_STOPPED && list.error.code == 5);
    demo_lists_List_parser_free(&list);

    int_parser hostile{};
    assert(int_parse(&hostile, "EOF", 3) == int_ERROR_SYNTAX && int_stack_size(&hostile.stacks.stdin_) == 1);
    int_parser_free(&hostile);
}
