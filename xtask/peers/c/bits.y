/* The scanner decodes whole fields, with C of its own. */
%code {
#include "forms.h"
#define DIGIT ('0' + (yytext[0] & 1) * 4 + (yytext[1] & 1) * 2 + (yytext[2] & 1))
#include "bison.h"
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
