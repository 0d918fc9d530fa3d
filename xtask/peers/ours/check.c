/* Times an emitted C parser that has nothing to count. */
#include "bench.h"
#include "parser.h"

static long parse(char *buf, size_t len) {
    GGEN_parser parser = {0};
    GGEN_status status = GGEN_parse(&parser, buf, len);
    GGEN_parser_free(&parser);
    return status == GGEN_OK ? 0 : -1;
}
