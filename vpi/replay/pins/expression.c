/*
 * A strobe that is decoded from single signals with !, & and |, which bind in that order, and
 * brackets.
 *
 * Names may hold these characters themselves: "!CE", "addr(15)", and Quartus's "top|ce_n". An
 * operand is therefore the longest text that names a signal. A bar with a blank beside it is always
 * an operator.
 */
#include <stdlib.h>
#include <string.h>

#include "replay/pins/search.h"

enum { DEEPEST_NESTING = 32, MOST_BARS_IN_NAME = 16 };

/* An operation is one of these, or else the number of a line in NOR_LINES_GLUE. */
enum { OP_NOT = 32, OP_AND, OP_OR };

struct parser {
    struct nor_pin_map *map;
    const char *option; /* for messages: "--pin CE_n=..." */
    const char *next;
    struct nor_expression *expression;
    unsigned depth;
};

/* ---- Parsing ---- */

static bool refuse(const struct parser *parser, const char *wanted)
{
    if (*parser->next)
        parser->map->complain("%s: it needs %s before '%s'", parser->option, wanted, parser->next);
    else
        parser->map->complain("%s: it needs %s at its end", parser->option, wanted);
    return false;
}

static bool refuse_size(const struct parser *parser)
{
    parser->map->complain("%s: it is too long; an expression has at most %d signals and operators "
                          "and %d levels of brackets, and all together take at most 32 signals",
                          parser->option, NOR_EXPRESSION_LIMIT, DEEPEST_NESTING);
    return false;
}

static bool emit(struct parser *parser, unsigned operation)
{
    struct nor_expression *expression = parser->expression;
    if (expression->count == NOR_EXPRESSION_LIMIT)
        return refuse_size(parser);
    expression->operations[expression->count++] = (uint8_t)operation;
    return true;
}

static bool emit_input(struct parser *parser, struct nor_wire wire)
{
    struct nor_wire *inputs = parser->map->wires[NOR_LINES_GLUE];
    for (unsigned line = 0; line < 32; line++) {
        if (inputs[line].kind == NOR_WIRE_OPEN)
            inputs[line] = wire;
        if (nor_wires_share_line(&inputs[line], &wire))
            return emit(parser, line);
    }
    return refuse_size(parser);
}

static bool take(struct parser *parser, char symbol)
{
    parser->next += strspn(parser->next, " ");
    bool is_there = *parser->next == symbol;
    parser->next += is_there;
    return is_there;
}

/* The length of the name at the start of the text, if it has at most so many bars. */
static size_t name_length(const char *text, unsigned bars)
{
    size_t length = 0;
    for (unsigned open = 0; text[length] && text[length] != '&'; length++) {
        bool ends_at_bar = text[length] == '|' && (length == 0 || text[length - 1] == ' ' ||
                                                   text[length + 1] == ' ' || bars-- == 0);
        if (ends_at_bar || (text[length] == ')' && open-- == 0))
            break;
        open += text[length] == '(';
    }
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return length;
}

/* 0 if no signal is named here. */
static size_t longest_known_name(const struct parser *parser)
{
    size_t tried = 0;
    for (unsigned bars = MOST_BARS_IN_NAME + 1; bars-- > 0;) {
        size_t length = name_length(parser->next, bars);
        if (length == tried)
            continue;
        tried = length;
        char *name = nor_print_new("%.*s", (int)length, parser->next);
        bool is_known = nor_is_signal_name(parser->map, name);
        free(name);
        if (is_known)
            return length;
    }
    return 0;
}

static bool parse_name(struct parser *parser, size_t length)
{
    struct nor_wire wire;
    if (length == 0)
        return refuse(parser, "a signal");
    char *name = nor_print_new("%.*s", (int)length, parser->next);
    bool good = nor_find_line(parser->map, parser->option, name, &wire);
    free(name);
    parser->next += length;
    return good && emit_input(parser, wire);
}

static bool parse_or(struct parser *parser);

/* NOLINTBEGIN(misc-no-recursion): the depth is limited */
static bool parse_operand(struct parser *parser)
{
    parser->next += strspn(parser->next, " ");
    size_t length = longest_known_name(parser);
    if (length > 0)
        return parse_name(parser, length);
    if (++parser->depth > DEEPEST_NESTING)
        return refuse_size(parser);
    bool good;
    if (take(parser, '!'))
        good = parse_operand(parser) && emit(parser, OP_NOT);
    else if (take(parser, '('))
        good = parse_or(parser) && (take(parser, ')') || refuse(parser, "')'"));
    else
        good = parse_name(parser, name_length(parser->next, 0));
    parser->depth--;
    return good;
}

static bool parse_and(struct parser *parser)
{
    bool good = parse_operand(parser);
    while (good && take(parser, '&'))
        good = parse_operand(parser) && emit(parser, OP_AND);
    return good;
}

static bool parse_or(struct parser *parser)
{
    bool good = parse_and(parser);
    while (good && take(parser, '|'))
        good = parse_and(parser) && emit(parser, OP_OR);
    return good;
}
/* NOLINTEND(misc-no-recursion) */

bool nor_expression_parse(struct nor_pin_map *map, const char *option, const char *text,
                          struct nor_expression *expression)
{
    struct parser parser = {map, option, text, expression, 0};
    *expression = (struct nor_expression){0};
    return parse_or(&parser) && (take(&parser, '\0') || refuse(&parser, "& or |"));
}

/* ---- Using an expression ---- */

/* With the unknown level between the other two, AND is the lower operand and OR the higher. */
enum nor_level nor_expression_level(const struct nor_expression *expression,
                                    const struct nor_lines *inputs)
{
    uint8_t stack[NOR_EXPRESSION_LIMIT + 1] = {0}, *top = stack;
    for (size_t i = 0; i < expression->count; i++) {
        unsigned operation = expression->operations[i];
        if (operation < OP_NOT) {
            *++top = inputs->unknown >> operation & 1 ? NOR_UNKNOWN
                     : inputs->high >> operation & 1  ? NOR_HIGH
                                                      : NOR_LOW;
        } else if (operation == OP_NOT) {
            *top = NOR_HIGH - *top;
        } else if (top > stack) {
            top--;
            *top = (top[1] < top[0]) == (operation == OP_AND) ? top[1] : top[0];
        }
    }
    return *top;
}

bool nor_expression_takes(const struct nor_pin_map *map, const struct nor_expression *expression,
                          const struct nor_wire *wire)
{
    for (size_t i = 0; i < expression->count; i++)
        if (expression->operations[i] < OP_NOT &&
            nor_wires_share_line(&map->wires[NOR_LINES_GLUE][expression->operations[i]], wire))
            return true;
    return false;
}

struct operand {
    char *text;
    unsigned operation; /* its last */
};

/* Brackets show how the text was understood, even where the operators' order makes them needless.
 */
static char *in_brackets(struct operand operand, unsigned outer)
{
    if (operand.operation <= OP_NOT || operand.operation == outer)
        return operand.text;
    char *text = nor_print_new("(%s)", operand.text);
    free(operand.text);
    return text;
}

char *nor_expression_describe(const struct nor_pin_map *map,
                              const struct nor_expression *expression)
{
    struct operand stack[NOR_EXPRESSION_LIMIT + 1] = {{0}}, *top = stack;
    for (size_t i = 0; i < expression->count; i++) {
        unsigned operation = expression->operations[i];
        char *right = operation >= OP_NOT ? in_brackets(*top--, operation) : NULL;
        char *left = operation > OP_NOT ? in_brackets(*top--, operation) : NULL;
        char *text = left    ? nor_print_new("%s %c %s", left, "&|"[operation == OP_OR], right)
                     : right ? nor_print_new("!%s", right)
                             : nor_wire_describe(map, &map->wires[NOR_LINES_GLUE][operation]);
        *++top = (struct operand){text, operation};
        free(left);
        free(right);
    }
    return top->text;
}
