/* Evaluates each line of standard input. calculator.c and calculator.h come from
 * `gen calculator.cfg5 -o calculator.c`. */

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "calculator.h"

typedef struct Values {
    long long *at;
    size_t count, capacity;
} Values;

/* Doubles the room in an array, or ends the program. */
static void *grow(void *array, size_t *capacity, size_t size) {
    *capacity = *capacity ? 2 * *capacity : 64;
    array = realloc(array, *capacity * size);
    if (!array) {
        fputs("error: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return array;
}

static int push(Calculator_parser *parser, long long value) {
    Values *values = parser->user;
    if (values->count == values->capacity) values->at = grow(values->at, &values->capacity, sizeof value);
    values->at[values->count++] = value;
    return 0;
}

/* The grammar calls a func only after its operands, so there always is one. */
static long long pop(Calculator_parser *parser) {
    Values *values = parser->user;
    return values->at[--values->count];
}

static int out_of_range(Calculator_parser *parser) {
    return Calculator_stop(parser, 1, "out of range");
}

static bool product_overflows(long long left, long long right) {
    if (left == 0 || right == 0) return false;
    if (left > 0) return right > 0 ? left > LLONG_MAX / right : right < LLONG_MIN / left;
    return right > 0 ? left < LLONG_MIN / right : left < LLONG_MAX / right;
}

static int number(Calculator_parser *parser) {
    Calculator_token token;
    Calculator_stack_pop_back(&parser->stacks.numbers, &token);
    long long value = 0;
    for (size_t i = 0; i < token.length; i++) {
        int digit = token.text[i] - '0';
        if (value > (LLONG_MAX - digit) / 10) return out_of_range(parser);
        value = 10 * value + digit;
    }
    return push(parser, value);
}

static int negate(Calculator_parser *parser) {
    long long value = pop(parser);
    return value == LLONG_MIN ? out_of_range(parser) : push(parser, -value);
}

static int operate(Calculator_parser *parser) {
    long long right = pop(parser), left = pop(parser);
    Calculator_token sign;
    Calculator_stack_pop_back(&parser->stacks.operators, &sign);
    switch (sign.terminal) {
    case Calculator_T_PLUS:
        if (right > 0 ? left > LLONG_MAX - right : left < LLONG_MIN - right) return out_of_range(parser);
        return push(parser, left + right);
    case Calculator_T_MINUS:
        if (right > 0 ? left < LLONG_MIN + right : left > LLONG_MAX + right) return out_of_range(parser);
        return push(parser, left - right);
    case Calculator_T_TIMES:
        return product_overflows(left, right) ? out_of_range(parser) : push(parser, left * right);
    default:
        if (right == 0) return Calculator_stop(parser, 1, "division by zero");
        return left == LLONG_MIN && right == -1 ? out_of_range(parser) : push(parser, left / right);
    }
}

static int print(Calculator_parser *parser) {
    printf("%lld\n", pop(parser));
    return 0;
}

/* Windows tools may write UTF-16, and the parser takes UTF-8. Frees `bytes`. */
static char *decode(char *bytes, size_t *length) {
    size_t needed = Calculator_decode(bytes, *length, NULL, 0);
    char *text = NULL;
    size_t capacity = 0;
    while (capacity <= needed) text = grow(text, &capacity, 1);
    *length = Calculator_decode(bytes, *length, text, capacity);
    free(bytes);
    return text;
}

int main(void) {
    char *input = NULL;
    size_t length = 0, capacity = 0;
    while (length == capacity) {
        input = grow(input, &capacity, 1);
        length += fread(input + length, 1, capacity - length, stdin);
    }
    if (ferror(stdin)) {
        perror("error: cannot read standard input");
        free(input);
        return EXIT_FAILURE;
    }
    input = decode(input, &length);

    Values values = {0};
    Calculator_parser parser = {
        .user = &values,
        .funcs = {.number = number, .negate = negate, .operate = operate, .print = print},
    };
    Calculator_status status = Calculator_parse(&parser, input, length);
    fflush(stdout);
    Calculator_report(&parser.error, "<stdin>", stderr);

    Calculator_parser_free(&parser);
    free(values.at);
    free(input);
    return status == Calculator_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
