/* Times the emitted C parser, which is compiled apart, as a user's would be. */
#include "bench.h"
#include "parser.h"

static long count;

static int add_one(GGEN_parser *parser) {
    (void)parser;
    count++;
    return 0;
}

static long parse(char *buf, size_t len) {
    GGEN_parser parser = {.funcs.count = add_one};
    count = 0;
    GGEN_status status = GGEN_parse(&parser, buf, len);
    GGEN_parser_free(&parser);
    return status == GGEN_OK ? count : -1;
}
