%start block
%avoid_insert "NAME" "NUMBER" "STRING" "LONG_STRING"
%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%right "not" "#"
%right "^"
%%
// Before `statement`, since the earlier rule wins a conflict, and `f() (g)` is one call.
prefix: variable | call | "(" expression ")";
variable: "NAME" | prefix "[" expression "]" | prefix "." "NAME";
call: prefix arguments | prefix ":" "NAME" arguments;
arguments: "(" ")" | "(" expressions ")" | table | "STRING" | "LONG_STRING";

block: statements | statements "return" results | statements "return" results ";";
results: | expressions;
statements: | statements statement;
statement: ";"
    | variables "=" expressions
    | call
    | "::" "NAME" "::"
    | "break"
    | "goto" "NAME"
    | "do" block "end"
    | "while" expression "do" block "end"
    | "repeat" block "until" expression
    | "if" branches "end"
    | "if" branches "else" block "end"
    | "for" "NAME" "=" expression "," expression step "do" block "end"
    | "for" names "in" expressions "do" block "end"
    | "function" path body
    | "function" path ":" "NAME" body
    | "local" "function" "NAME" body
    | "local" locals
    | "local" locals "=" expressions;
branches: expression "then" block | branches "elseif" expression "then" block;
step: | "," expression;
path: "NAME" | path "." "NAME";
locals: attributed | locals "," attributed;
attributed: "NAME" | "NAME" "<" "NAME" ">";
variables: variable | variables "," variable;
names: "NAME" | names "," "NAME";
body: "(" parameters ")" block "end";
parameters: | names | names "," "..." | "...";

expressions: expression | expressions "," expression;
expression: "nil" | "false" | "true" | "NUMBER" | "STRING" | "LONG_STRING" | "..." | "function" body | prefix | table
    | "not" expression | "#" expression | "-" expression %prec "not" | "~" expression %prec "not"
    | expression "or" expression | expression "and" expression
    | expression "<" expression | expression ">" expression | expression "<=" expression
    | expression ">=" expression | expression "~=" expression | expression "==" expression
    | expression "|" expression | expression "~" expression | expression "&" expression
    | expression "<<" expression | expression ">>" expression | expression ".." expression
    | expression "+" expression | expression "-" expression | expression "*" expression
    | expression "/" expression | expression "//" expression | expression "%" expression
    | expression "^" expression;

table: "{" "}" | "{" fields "}" | "{" fields separator "}";
fields: field | fields separator field;
separator: "," | ";";
field: "[" expression "]" "=" expression | "NAME" "=" expression | expression;

// Text that is no token would else end the parse.
stray: "STRAY";
