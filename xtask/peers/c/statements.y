%code { #include "bison.h" }
%token NAME LITERAL STRING LET IF THEN ELSEIF ELSE END WHILE DO FOR IN FUNCTION VERB JUMP IMPORT
%left OR
%left AND
%nonassoc COMPARE
%left '+' '-'
%left '*'
%precedence NOT
%%
block      : %empty | block statement { count++; } ;
statement  : LET NAME '=' expression ';' | branches END | branches ELSE block END
           | WHILE expression DO block END | FOR NAME IN expression DO block END
           | FUNCTION NAME '(' ')' block END | FUNCTION NAME '(' names ')' block END
           | VERB expression ';' | JUMP ';' | IMPORT STRING ';' | NAME '=' expression ';' | call ';' ;
branches   : IF expression THEN block | branches ELSEIF expression THEN block ;
names      : NAME | names ',' NAME ;
call       : NAME '(' ')' | NAME '(' arguments ')' ;
arguments  : expression | arguments ',' expression ;
expression : expression OR expression | expression AND expression | expression COMPARE expression
           | expression '+' expression | expression '-' expression | expression '*' expression
           | NOT expression | '-' expression %prec NOT | LITERAL | STRING | NAME | call | '(' expression ')' ;
