/* Times examples/bmm/disassembler.bmm on bits in memory. */
#include "bench.h"
#include "listing.h"

#define BMM_PUT put
#define parse parse_stream
#include "disassembler.c"
#undef parse

static long parse(char *buf, size_t len) {
    const char *next = buf;
    listed = listing;
#ifdef BY_PARTS
    while (next < buf + len) {
        if (parse_memory(&next, buf + len) > BMM_FINAL_AT_BYTE || generate() != 0) return -1;
    }
    return checksum();
#else
    return translate_memory(&next, buf + len) == 0 ? checksum() : -1;
#endif
}
