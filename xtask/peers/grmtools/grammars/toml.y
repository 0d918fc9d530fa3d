%start document
%avoid_insert "STRING" "LONG_STRING" "NUMBER" "DATE_TIME" "BARE_KEY"
%%
document: line | document "NEWLINE" line;
line: | pair | "[" key "]" | "[[" key "]]";
pair: key "=" value;
key: part | key "." part;
// The scanner knows no context, so a key may look like a value.
part: "BARE_KEY" | "STRING" | "NUMBER" | "DATE_TIME" | "true" | "false";
value: "STRING" | "LONG_STRING" | "NUMBER" | "DATE_TIME" | "true" | "false" | array | "{" "}" | "{" pairs "}";
pairs: pair | pairs "," pair;

// For the same reason, a double bracket may open or close two arrays.
array: unclosed "]" | ready unclosed "]]" | unclosed_two "]]";
unclosed: ready | filled;
ready: "[" | filled "," | ready "NEWLINE";
filled: ready value | filled "NEWLINE" | unclosed_two "]" | ready_two unclosed "]]";
unclosed_two: ready_two | filled_two;
ready_two: "[[" | filled_two "," | ready_two "NEWLINE";
filled_two: ready_two value | filled_two "NEWLINE";

// Text that is no token would else end the parse.
stray: "STRAY";
