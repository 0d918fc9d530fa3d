%option 8bit never-interactive noyywrap nounput noinput nodefault
%%
[ \t\r\n]+                ;
[A-Za-z_][A-Za-z0-9_]*    return NAME;
[0-9]+(\.[0-9]+)?         return NUMBER;
"||"                      return OR;
"&&"                      return AND;
==|!=|[<>]=?              return COMPARE;
[+|]                      return '+';
[*/%&]|"<<"|">>"          return '*';
"**"                      return POWER;
[-!=;,()\[\]]             return *yytext;
.                         return YYUNDEF;
