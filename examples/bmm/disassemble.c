/* The program around disassembler.bmm: bits on standard input, mnemonics on standard output. */
#include <stdio.h>

int translate_memory(const char **next, const char *end);

int main(void) {
    static char bits[1 << 20];
    const char *next = bits;
    size_t count = 0;
    /* Spaces and line ends may stand between any two bits. */
    while (count < sizeof bits && scanf(" %c", &bits[count]) == 1) count++;
    if (count == sizeof bits) {
        fputs("error: the code is too long\n", stderr);
        return 4;
    }
    if (translate_memory(&next, bits + count) == 0) return 0;
    fflush(stdout);
    fprintf(stderr, "error: no instruction at bit %td\n", next - bits);
    return 2;
}
