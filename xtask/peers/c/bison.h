/* What the bison parsers share. The scanner's file is named by -DSCANNER. */
#include "bench.h"
#define YY_DECL static inline int yylex(void)
#include SCANNER

static long count;

static void yyerror(const char *message) { fprintf(stderr, "error: %s\n", message); }

static long parse(char *buf, size_t len) {
    YY_BUFFER_STATE input = yy_scan_buffer(buf, len + 2);
    count = 0;
    int failed = yyparse();
    yy_delete_buffer(input);
    return failed ? -1 : count;
}
