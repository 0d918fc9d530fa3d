%option 8bit never-interactive noyywrap nounput noinput nodefault
%%
[^,"\r\n]+|\"([^"]|\"\")*\"     return FIELD;
,                               return ',';
\r?\n                           return '\n';
.                               return YYUNDEF;
