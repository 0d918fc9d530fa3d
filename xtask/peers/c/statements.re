/* The statement language: a re2c scanner under recursive descent. It relies on the closing NUL, and checks no UTF-8. */
#include "bench.h"

enum {
    STOP, BAD, NAME, LITERAL, STRING, LET, IF, THEN, ELSEIF, ELSE, END, WHILE, DO, FOR, IN, FUNCTION, VERB, JUMP,
    IMPORT, OR, AND, NOT, COMPARE, PLUS, MINUS, PRODUCT, ASSIGN, SEMICOLON, COMMA, OPEN, CLOSE
};
typedef struct { const unsigned char *at, *end; int token; long count; } Parser;

static inline int lex(Parser *p) {
    const unsigned char *YYCURSOR = p->at, *YYMARKER;
#define EMIT(token) return p->at = YYCURSOR, token
    for (;;) {
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        [ \t\r\n]+ | "//" [^\n\x00]* | "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/" { continue; }
        "let" { EMIT(LET); }
        "if" { EMIT(IF); }
        "then" { EMIT(THEN); }
        "elseif" { EMIT(ELSEIF); }
        "else" { EMIT(ELSE); }
        "end" { EMIT(END); }
        "while" { EMIT(WHILE); }
        "do" { EMIT(DO); }
        "for" { EMIT(FOR); }
        "in" { EMIT(IN); }
        "function" { EMIT(FUNCTION); }
        "return" | "print" | "assert" { EMIT(VERB); }
        "break" | "continue" { EMIT(JUMP); }
        "import" { EMIT(IMPORT); }
        "or" { EMIT(OR); }
        "and" { EMIT(AND); }
        "not" { EMIT(NOT); }
        "true" | "false" | "nil" | [0-9]+ ("." [0-9]+)? { EMIT(LITERAL); }
        [A-Za-z_][A-Za-z0-9_]* { EMIT(NAME); }
        ["] ([^"\\\n\x00] | [\\] [^\n\x00])* ["] { EMIT(STRING); }
        "==" | "!=" | "<" | "<=" | ">" | ">=" { EMIT(COMPARE); }
        "+" { EMIT(PLUS); }
        "-" { EMIT(MINUS); }
        [*/%] { EMIT(PRODUCT); }
        "=" { EMIT(ASSIGN); }
        ";" { EMIT(SEMICOLON); }
        "," { EMIT(COMMA); }
        "(" { EMIT(OPEN); }
        ")" { EMIT(CLOSE); }
        [\x00] { return YYCURSOR > p->end ? STOP : BAD; }
        * { return BAD; }
    */
    }
}

static inline int next(Parser *p) {
    p->token = lex(p);
    return 1;
}

static inline int take(Parser *p, int token) { return p->token == token && next(p); }

static int expression(Parser *p);

static int arguments(Parser *p) {
    if (take(p, CLOSE)) return 1;
    do {
        if (!expression(p)) return 0;
    } while (take(p, COMMA));
    return take(p, CLOSE);
}

static int unary(Parser *p) {
    while (p->token == NOT || p->token == MINUS) next(p);
    switch (p->token) {
    case LITERAL: case STRING: return next(p);
    case NAME: return next(p) && (!take(p, OPEN) || arguments(p));
    case OPEN: return next(p) && expression(p) && take(p, CLOSE);
    default: return 0;
    }
}

/* Only a recogniser, so precedence matters just in that comparisons do not chain. */
static int expression(Parser *p) {
    for (int compared = 0; unary(p); next(p)) {
        switch (p->token) {
        case PLUS: case MINUS: case PRODUCT: break;
        case OR: case AND: compared = 0; break;
        case COMPARE: if (compared++) return 0; break;
        default: return 1;
        }
    }
    return 0;
}

static int block(Parser *p);

static int conditional(Parser *p) {
    do {
        if (!(expression(p) && take(p, THEN) && block(p))) return 0;
    } while (take(p, ELSEIF));
    return (!take(p, ELSE) || block(p)) && take(p, END);
}

static int parameters(Parser *p) {
    if (take(p, NAME))
        while (take(p, COMMA))
            if (!take(p, NAME)) return 0;
    return take(p, CLOSE);
}

static int block(Parser *p) {
    for (int ok;; p->count++) {
        switch (p->token) {
        case LET: ok = next(p) && take(p, NAME) && take(p, ASSIGN) && expression(p) && take(p, SEMICOLON); break;
        case IF: ok = next(p) && conditional(p); break;
        case WHILE: ok = next(p) && expression(p) && take(p, DO) && block(p) && take(p, END); break;
        case FOR: ok = next(p) && take(p, NAME) && take(p, IN) && expression(p) && take(p, DO) && block(p) && take(p, END); break;
        case FUNCTION: ok = next(p) && take(p, NAME) && take(p, OPEN) && parameters(p) && block(p) && take(p, END); break;
        case VERB: ok = next(p) && expression(p) && take(p, SEMICOLON); break;
        case JUMP: ok = next(p) && take(p, SEMICOLON); break;
        case IMPORT: ok = next(p) && take(p, STRING) && take(p, SEMICOLON); break;
        case NAME: ok = next(p) && (take(p, ASSIGN) ? expression(p) : take(p, OPEN) && arguments(p)) && take(p, SEMICOLON); break;
        default: return 1;
        }
        if (!ok) return 0;
    }
}

static long parse(char *buf, size_t len) {
    Parser p = {(unsigned char *)buf, (unsigned char *)buf + len, STOP, 0};
    return next(&p) && block(&p) && p.token == STOP ? p.count : -1;
}
