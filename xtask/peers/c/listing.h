/* Where the disassemblers write. Their count is a sum over the listing, so they must agree on it. */
#include <stdint.h>
#include <string.h>

static char listing[1 << 23], *listed;

/* Sixteen bytes can be read at `text`, so a short one is copied with no branch on its length. */
static inline void put(const char *text, size_t length) {
    if (length <= 16) memcpy(listed, text, 16);
    else memcpy(listed, text, length);
    listed += length;
}

static long checksum(void) {
    uint64_t sum = 0, sums = 0, word;
    for (const char *at = listing; at + 8 <= listed; at += 8) {
        memcpy(&word, at, 8);
        sums += sum += word;
    }
    return (long)(sums >> 1);
}
