/* The target `c`: every entry point of one emitted parser. run.sh defines HAS_X for those that it has. */

#include "parser.c"

#include <assert.h>
#include <stdint.h>

typedef struct verdict {
    GGEN_status status;
    size_t offset;
} verdict;

/* Reads each byte, so that the sanitizer sees a text that is out of bounds or freed. */
static int touch(void *context, const char *text, size_t length) {
    const volatile char *bytes = text;
    (void)context;
    for (size_t index = 0; index < length; index++) (void)bytes[index];
    return 0;
}

/* Gives as many blocks as `user` counts, and then fails. */
static void *scarce(void *user, void *block, size_t size) {
    size_t *left = user;
    if (size == 0) {
        free(block);
        return NULL;
    }
    if (*left == 0) return NULL;
    --*left;
    return realloc(block, size);
}

static verdict reported(const GGEN_parser *parser, GGEN_status status) {
    static FILE *sink;
    if (!sink) sink = fopen("/dev/null", "w");
    GGEN_report(&parser->error, "input", sink);
    return (verdict){status, status == GGEN_OK ? 0 : parser->error.offset};
}

static void agree(verdict one, verdict other) {
    if (one.status == GGEN_ERROR_MEMORY || other.status == GGEN_ERROR_MEMORY) return;
    assert(one.status == other.status && one.offset == other.offset);
}

static void parse_every_way(GGEN_parser *parser, const char *input, size_t length, verdict checked) {
    agree(checked, reported(parser, GGEN_parse(parser, input, length)));
#ifdef HAS_TRANSLATE
    agree(checked, reported(parser, GGEN_translate(parser, input, length, touch, NULL)));
#endif
#ifdef HAS_TREE
    agree(checked, reported(parser, GGEN_parse_tree(parser, input, length)));
    const GGEN_node *root = parser->tree;
    for (size_t index = 0; root && index <= root->descendants; index++) {
        assert(root[index].offset + root[index].length <= length);
        assert(index + root[index].descendants <= root->descendants);
        if (root[index].descendants == 0) touch(NULL, root[index].text, root[index].length);
    }
#endif
    GGEN_parser_free(parser);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t length) {
    const char *input = (const char *)data;
    GGEN_parser parser = {0};
    verdict checked = reported(&parser, GGEN_check(&parser, input, length));
    assert(checked.offset <= length);
    parse_every_way(&parser, input, length, checked);

    size_t blocks = length % 16;
    GGEN_parser starved = {.user = &blocks, .reallocate = scarce};
    parse_every_way(&starved, input, length, checked);

#ifdef HAS_DECODE
    /* Too little room is allowed, and finds an overrun sooner. */
    char *decoded = malloc(length);
    size_t whole = GGEN_decode(input, length, decoded, length);
    touch(NULL, decoded, whole < length ? whole : length);
    free(decoded);
#endif
    return 0;
}
