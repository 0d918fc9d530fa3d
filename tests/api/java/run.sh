#!/bin/sh
set -e

gen settings.cfg5 -o Settings.java
gen counted.cfg5 -o Counted.java
gen nested.cfg5 -o GGEN.java
gen translated.cfg5 -o Translator.java
gen finite.cfg5 -o Finite.java
gen tags.cfg5 -o Tags.java
gen binary.cfg5 -o Binary.java
gen hostile.cfg5 --main -o String_.java
gen program.cfg5 -o Ast.java
gen paired.cfg5 -o Paired.java
gen shifted.cfg5 -o Shifted.java
gen clashing.cfg5 -o Walker.java
gen nested.cfg5 --no-recovery -o Plain.java

# More funcs than one group of calls holds, and a name longer than a constant may be.
awk 'BEGIN {
    print "@ResultClassName Wide"
    for (n = 0; n < 1200; n++) print "@Func f" n
    printf "<S> -> a $f0 $f499 $f500 $f1199 | \""
    for (n = 0; n < 7000; n++) printf "0123456789"
    print "\""
}' >wide.cfg5
gen wide.cfg5 -o Wide.java 2>wide.log || { cat wide.log >&2; exit 1; }
awk 'BEGIN {
    print "class WideRecorder extends Wide {"
    print "    final StringBuilder calls = new StringBuilder();"
    for (n = 0; n < 1200; n++) print "    @Override protected void f" n "() { calls.append(\"" n " \"); }"
    print "}"
}' >WideRecorder.java

javac -encoding US-ASCII -Xlint:all -Werror -d classes ./*.java
java -cp classes ApiTest
java -cp classes TypedTreeTest
java -cp classes RecoveryTest

# A program writes UTF-8 whatever the locale.
status=0
printf 'ž' | LC_ALL=C java -cp classes java_.int_.String_ 2>error.txt || status=$?
test "$status" = 2
grep -q 'unexpected character "ž"' error.txt
