%option 8bit never-interactive noyywrap nounput noinput nodefault
%%
0       return '0';
1       return '1';
.|\n    return YYUNDEF;
