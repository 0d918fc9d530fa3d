%code { #include "bison.h" }
%token NAME NUMBER
%left OR
%left AND
%nonassoc COMPARE
%left '+' '-'
%left '*'
%precedence '!'
%right POWER
%precedence '(' '['
%%
program   : %empty | program NAME '=' expr ';' ;
arguments : expr | arguments ',' expr ;
expr      : expr OR expr { count++; } | expr AND expr { count++; } | expr COMPARE expr { count++; }
          | expr '+' expr { count++; } | expr '-' expr { count++; } | expr '*' expr { count++; }
          | '!' expr { count++; } | '-' expr %prec '!' { count++; } | expr POWER expr { count++; }
          | expr '(' ')' { count++; } | expr '(' arguments ')' { count++; } | expr '[' expr ']' { count++; }
          | '(' expr ')' | NAME | NUMBER ;
