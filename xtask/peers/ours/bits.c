/* Times examples/bmm/disassembler.bmm on bits in memory. */
#include "bench.h"
#include "listing.h"

#define BMM_PUT put
#define parse parse_stream
#include "disassembler.c"
#undef parse

static long parse(char *buf, size_t len) {
    listed = listing;
    return disassemble(buf, len) == len ? checksum() : -1;
}
