%start value
%avoid_insert "STRING" "NUMBER"
%%
value: "{" "}" | "{" members "}" | "[" "]" | "[" values "]" | "STRING" | "NUMBER" | "true" | "false" | "null";
members: member | members "," member;
member: "STRING" ":" value;
values: value | values "," value;

// Text that is no token would else end the parse.
stray: "STRAY";
