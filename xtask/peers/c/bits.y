/* The scanner decodes whole fields, with C of its own. */
%code {
#include "listing.h"
#define DIGIT ('0' + (yytext[0] & 1) * 4 + (yytext[1] & 1) * 2 + (yytext[2] & 1))
#include "bison.h"

/* Each text is copied whole and then counted, so that writing needs no branch. */
#define TEXT(text) {text, sizeof text - 1}
static const struct text { char bytes[15], length; } forms[][3] = {
    {TEXT("mov r"), TEXT(", r"), TEXT("\n")},    {TEXT("add r"), TEXT(", r"), TEXT("\n")},
    {TEXT("sub r"), TEXT(", r"), TEXT("\n")},    {TEXT("set r"), TEXT(", #"), TEXT("\n")},
    {TEXT("load r"), TEXT(", [r"), TEXT("]\n")}, {TEXT("store [r"), TEXT("], r"), TEXT("\n")},
    {TEXT("jz 0"), TEXT(""), TEXT("\n")},        {TEXT("jnz 0"), TEXT(""), TEXT("\n")},
    {TEXT("jlt 0"), TEXT(""), TEXT("\n")},       {TEXT("jmp 0"), TEXT(""), TEXT("\n")},
    {TEXT("push r"), TEXT("\n")},                {TEXT("pop r"), TEXT("\n")},
    {TEXT("ret\n")},
};

static inline void part(int opcode, int index) {
    memcpy(listed, &forms[opcode][index], sizeof(struct text));
    listed += forms[opcode][index].length;
}
}
%initial-action { listed = listing; }
%token PAIR SINGLE RET FIELD
%%
listing : code { count = checksum(); } ;
code    : %empty
        | code PAIR FIELD FIELD { part($2, 0); *listed++ = $4; part($2, 1); *listed++ = $3; part($2, 2); }
        | code SINGLE FIELD     { part($2, 0); *listed++ = $3; part($2, 1); }
        | code RET              { part(12, 0); }
        ;
