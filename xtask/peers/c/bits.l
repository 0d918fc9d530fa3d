%option 8bit never-interactive noyywrap nounput noinput nodefault
%x TWO ONE
%%
00                  { BEGIN(TWO); yylval = 0; return PAIR; }
010                 { BEGIN(TWO); yylval = 1; return PAIR; }
011                 { BEGIN(TWO); yylval = 2; return PAIR; }
10                  { BEGIN(TWO); yylval = 3; return PAIR; }
1100                { BEGIN(TWO); yylval = 4; return PAIR; }
1101                { BEGIN(TWO); yylval = 5; return PAIR; }
1110[01][01]        { BEGIN(TWO); yylval = 6 + (yytext[4] & 1) * 2 + (yytext[5] & 1); return PAIR; }
11110               { BEGIN(ONE); yylval = 10; return SINGLE; }
111110              { BEGIN(ONE); yylval = 11; return SINGLE; }
111111              return RET;
<TWO>[01][01][01]   { BEGIN(ONE); yylval = DIGIT; return FIELD; }
<ONE>[01][01][01]   { BEGIN(INITIAL); yylval = DIGIT; return FIELD; }
<*>.|\n             return YYUNDEF;
