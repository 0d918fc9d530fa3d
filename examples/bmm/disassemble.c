/* The program around disassembler.bmm: bits on standard input, mnemonics on standard output. */
#include <stdio.h>

size_t disassemble(const char *bits, size_t count);

int main(void) {
    static char bits[1 << 20];
    size_t count = 0, decoded;
    /* Spaces and line ends may stand between any two bits. */
    while (count < sizeof bits && scanf(" %c", &bits[count]) == 1) count++;
    if (count == sizeof bits) {
        fputs("error: the code is too long\n", stderr);
        return 4;
    }
    decoded = disassemble(bits, count);
    if (decoded == count) return 0;
    fflush(stdout);
    fprintf(stderr, "error: no instruction at bit %zu\n", decoded);
    return 2;
}
