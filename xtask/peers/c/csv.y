%code { #include "bison.h" }
%token FIELD
%%
table  : %empty | table fields '\n' ;
fields : FIELD { count++; } | fields ',' FIELD { count++; } ;
