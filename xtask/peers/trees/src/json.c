/* Calls the emitted C parser, which is compiled apart, as a user's would be. */
#include "parser.h"

bool build_and_drop_json(const char *input, size_t length) {
    GGEN_parser parser = {0};
    GGEN_ast_Value root;
    GGEN_status status = GGEN_parse_ast(&parser, input, length, &root);
    GGEN_parser_free(&parser);
    return status == GGEN_OK;
}

size_t count_json_values(const char *input, size_t length) {
    GGEN_parser parser = {0};
    GGEN_ast_Value root;
    size_t count = 0;
    if (GGEN_parse_ast(&parser, input, length, &root) == GGEN_OK) {
        GGEN_ast_walker walker = GGEN_ast_walk(root.node);
        while (GGEN_ast_step(&walker)) {
            count += !walker.is_leaving && GGEN_ast_is_Value(walker.node);
        }
    }
    GGEN_parser_free(&parser);
    return count;
}
