#!/bin/sh
set -e

compile() {
    compiler=$1
    shift
    "$compiler" -Wall -Wextra -pedantic -Werror -fsanitize=address,undefined -fno-sanitize-recover=all -pthread "$@"
}

for grammar in list counted hostile; do
    gen "$grammar.cfg5" -o "$grammar.c"
    compile gcc -std=c11 -c "$grammar.c"
done

compile gcc -std=c11 api.c list.o counted.o hostile.o -o api
./api

compile gcc -std=gnu11 -DONE_UNIT api.c -o one_unit
./one_unit

compile g++ -std=gnu++20 header.cpp list.o counted.o hostile.o -o header
./header

gen sums.cfg5 -o sums.c
gen held.cfg5 -o held.c
compile gcc -std=c11 translation.c sums.c held.c -o translation
./translation
g++ -Wall -Wextra -pedantic -Werror -fsyntax-only -x c++ sums.h held.h

gen waiting.cfg5 -o waiting.c
compile gcc -std=c11 lr.c waiting.c -o lr
./lr

gen tags.cfg5 -o tags.c
gen rows.cfg5 -o rows.c
compile gcc -std=c11 -c tags.c
compile gcc -std=c11 context.c tags.o rows.c -o context
./context

gen limited.cfg5 -o limited.c
compile gcc -std=c11 limits.c limited.c -o limits
./limits

for grammar in script operators triples clashing; do
    gen "$grammar.cfg5" -o "$grammar.c"
    compile gcc -std=c11 -c "$grammar.c"
done
compile gcc -std=c11 typed.c script.o operators.o triples.o clashing.o -o typed
./typed
if ./typed variant 2> message; then exit 1; fi
grep -q '^Script_ast_ExprGroup_inner: the node is of another' message
if ./typed type 2> message; then exit 1; fi
grep -q '^Script_ast_to_Flag: the node is of another' message
g++ -Wall -Wextra -pedantic -Werror -fsyntax-only -x c++ script.h operators.h triples.h clashing.h

compile gcc -std=c11 recovery.c list.o tags.o script.o operators.o triples.o -o recovery
./recovery

gen script.cfg5 --no-recovery -o plain.c
compile gcc -std=c11 -c plain.c
g++ -Wall -Wextra -pedantic -Werror -fsyntax-only -x c++ plain.h
if grep -q Script_recover plain.h; then exit 1; fi

# Every symbol has the prefix, and none is a variable. A name with a dot is local to a function.
gcc -std=c11 -fno-pic -c list.c -o symbols.o
nm --defined-only symbols.o > symbols
if grep -Ev ' [rRtT] (demo_lists_List_|.*\.)' symbols; then exit 1; fi

# The source needs no header, and a literal may be longer than C promises to allow.
printf '<S> -> "%05000d"\n' 0 > long.cfg5
gen long.cfg5 --lang c --main > long.c
gcc -std=c11 -Wall -Wextra -pedantic -Werror long.c -o long
printf '%05000d' 0 | ./long
