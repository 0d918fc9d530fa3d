%%
[\x20\t\n\r]+ ;
"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*" "STRING"
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)? "NUMBER"
true "true"
false "false"
null "null"
\{ "{"
\} "}"
\[ "["
\] "]"
, ","
: ":"
. "STRAY"
