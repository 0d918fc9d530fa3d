/* CSV: a re2c scanner under a loop. It relies on the closing NUL, and checks no UTF-8. */
#include "bench.h"

enum { END, BAD, FIELD, COMMA, NEWLINE };
typedef struct { const unsigned char *at, *end; } Lexer;

static inline int lex(Lexer *lexer) {
    const unsigned char *YYCURSOR = lexer->at, *YYMARKER;
#define EMIT(token) return lexer->at = YYCURSOR, token
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        [^,"\r\n\x00]+ | ["] ([^"\x00] | ["]["])* ["] { EMIT(FIELD); }
        "," { EMIT(COMMA); }
        "\r"? "\n" { EMIT(NEWLINE); }
        [\x00] { return YYCURSOR > lexer->end ? END : BAD; }
        * { return BAD; }
    */
}

static long parse(char *buf, size_t len) {
    Lexer lexer = {(unsigned char *)buf, (unsigned char *)buf + len};
    long count = 0;
    for (int token = lex(&lexer); token != END; token = lex(&lexer)) {
        for (;; token = lex(&lexer)) {
            if (token != FIELD) return -1;
            count++;
            if ((token = lex(&lexer)) != COMMA) break;
        }
        if (token != NEWLINE) return -1;
    }
    return count;
}
