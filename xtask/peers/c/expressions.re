/* The expression language: a re2c scanner that feeds lemon. It relies on the closing NUL, and checks no UTF-8. */
#include "bench.h"
#include "expressions.c"

static long parse(char *buf, size_t len) {
    const unsigned char *YYCURSOR = (unsigned char *)buf, *YYMARKER, *end = YYCURSOR + len;
    yyParser parser;
    ParseInit(&parser);
    count = failed = 0;
#define EMIT(kind) token = kind; goto feed
    for (int token;;) {
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        [ \t\r\n]+ { continue; }
        [A-Za-z_][A-Za-z0-9_]* { EMIT(NAME); }
        [0-9]+ ("." [0-9]+)? { EMIT(NUMBER); }
        "||" { EMIT(OR); }
        "&&" { EMIT(AND); }
        "==" | "!=" | "<" | "<=" | ">" | ">=" { EMIT(COMPARE); }
        [+|] { EMIT(SUM); }
        "-" { EMIT(MINUS); }
        [*/%&] | "<<" | ">>" { EMIT(PRODUCT); }
        "!" { EMIT(NOT); }
        "**" { EMIT(POWER); }
        "=" { EMIT(ASSIGN); }
        ";" { EMIT(SEMICOLON); }
        "," { EMIT(COMMA); }
        "(" { EMIT(OPEN); }
        ")" { EMIT(CLOSE); }
        "[" { EMIT(OPEN_INDEX); }
        "]" { EMIT(CLOSE_INDEX); }
        [\x00] { if (YYCURSOR <= end) return -1; EMIT(0); }
        * { return -1; }
    */
    feed:
        Parse(&parser, token, 0);
        if (failed) return -1;
        if (!token) return count;
    }
}
