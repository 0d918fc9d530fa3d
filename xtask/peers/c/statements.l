%option 8bit never-interactive noyywrap nounput noinput nodefault
%%
[ \t\r\n]+|"//"[^\n]*|"/*"([^*]|\*+[^*/])*\*+"/"    ;
let                                 return LET;
if                                  return IF;
then                                return THEN;
elseif                              return ELSEIF;
else                                return ELSE;
end                                 return END;
while                               return WHILE;
do                                  return DO;
for                                 return FOR;
in                                  return IN;
function                            return FUNCTION;
return|print|assert                 return VERB;
break|continue                      return JUMP;
import                              return IMPORT;
or                                  return OR;
and                                 return AND;
not                                 return NOT;
true|false|nil|[0-9]+(\.[0-9]+)?    return LITERAL;
[A-Za-z_][A-Za-z0-9_]*              return NAME;
\"([^"\\\n]|\\[^\n])*\"             return STRING;
==|!=|[<>]=?                        return COMPARE;
[*/%]                               return '*';
[-+=;,()]                           return *yytext;
.                                   return YYUNDEF;
