#include "base/option.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    double metres;
} named_unit;

static const named_unit units[] = {{"m", 1},       {"km", 1000},   {"cm", 0.01},     {"mm", 0.001},
                                   {"ft", 0.3048}, {"yd", 0.9144}, {"mi", 1609.344}, {"nmi", 1852}};

static const char *unit_name(size_t index)
{
    return index < sizeof units / sizeof *units ? units[index].name : NULL;
}

/* Each with the side of its square. */
static const named_unit area_units[] = {
    {"m2", 1},        {"ha", 100},     {"km2", 1000},   {"cm2", 0.01},
    {"mm2", 0.001},   {"ft2", 0.3048}, {"yd2", 0.9144}, {"ac", 63.614907234075253},
    {"mi2", 1609.344}};

static const char *area_unit_name(size_t index)
{
    return index < sizeof area_units / sizeof *area_units ? area_units[index].name : NULL;
}

static bool is_measure(const tsm_option *row)
{
    return row->type == LENGTH || row->type == STEP || row->type == AREA || row->type == COUNT;
}

/* Each word for "off" is followed by its opposite. */
static const char *switch_word(size_t index)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    return words[index];
}

void tsm_option_store(void *options, const tsm_option *row, double value)
{
    void *field = (char *)options + row->field;
    if (row->type == NUMBER || row->type == MAP_SCALE)
        *(double *)field = value;
    else if (is_measure(row))
        *(tsm_measure *)field = (tsm_measure){value, 0};
    else
        *(unsigned *)field = (unsigned)value;
}

/* Finds a word among those that `word_at` gives. If it is not there, the error lists them. */
static tsm_status find_word(const char *(*word_at)(size_t), const char *word, const char *what,
                            size_t *index, tsm_error *error)
{
    char known[sizeof error->text] = "";
    for (*index = 0; word_at(*index); ++*index) {
        if (strcmp(word_at(*index), word) == 0)
            return TSM_OK;
        size_t used = strlen(known);
        (void)snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "",
                       word_at(*index));
    }
    return TSM_FAIL(error, TSM_ERROR_OPTION, "unknown %s '%.40s' (known: %s)", what, word, known);
}

/* Reads a number with a decimal point, and gives where it ends. strtod() wants the decimal mark of
 * the host program's locale, so it gets a copy that has that one. */
static const char *parse_number(const char *text, double *value)
{
    char half[16], copy[512], *end;
    int mark = snprintf(half, sizeof half, "%.1f", 0.5) - 2; /* the mark's length, from half[1] */
    int whole = (int)strcspn(text, (const char[]){'.', half[1], '\0'});
    bool has_point = text[whole] == '.';
    (void)snprintf(copy, sizeof copy, "%.*s%.*s%s", whole, text, has_point ? mark : 0, half + 1,
                   has_point ? text + whole + 1 : "");
    *value = strtod(copy, &end);
    return text + (end - copy) - (end - copy > whole ? mark - 1 : 0);
}

tsm_status tsm_option_read(const tsm_option *row, const char *text, tsm_measure *number,
                           tsm_error *error)
{
    const char *start = row->type == MAP_SCALE && strncmp(text, "1:", 2) == 0 ? text + 2 : text;
    const char *end = parse_number(start, &number->value);
    const char *unit = end + (*end == ' ');
    bool is_share = row->type == COUNT && strcmp(unit, "%") == 0;
    bool has_unit = is_measure(row) && row->type != COUNT && *unit >= 'A';
    bool is_whole = row->type == WHOLE_NUMBER || (row->type == COUNT && !is_share);
    if (end == start || (*end && !has_unit && !is_share) ||
        !(number->value >= row->least && number->value <= row->most) ||
        (is_whole && number->value != floor(number->value)))
        return TSM_FAIL(error, TSM_ERROR_OPTION, "%s must be %s, not '%.40s'", row->name,
                        row->range, text);
    number->unit = is_share;
    if (!has_unit)
        return TSM_OK;
    char what[64];
    size_t index;
    (void)snprintf(what, sizeof what, "%s unit", row->name);
    tsm_status status =
        find_word(row->type == AREA ? area_unit_name : unit_name, unit, what, &index, error);
    number->unit = status == TSM_OK ? (row->type == AREA ? area_units : units)[index].metres : 0;
    return status;
}

tsm_status tsm_option_set(const tsm_option *table, const char *(*name_at)(size_t), void *options,
                          const char *name, const char *value, tsm_error *error)
{
    size_t index;
    tsm_status status = find_word(name_at, name, "option", &index, error);
    if (status != TSM_OK)
        return status;
    const tsm_option *row = &table[index];
    tsm_measure number = {0, 0};
    if (row->type == CHOICE || row->type == SWITCH) {
        status =
            find_word(row->choice ? row->choice : switch_word, value, row->name, &index, error);
        number.value = (double)(row->type == SWITCH ? index % 2 : index);
    } else if ((row->type == AREA || row->type == STEP) && strcmp(value, "auto") == 0) {
        number.value = TSM_AUTO;
    } else {
        status = tsm_option_read(row, value, &number, error);
    }
    if (status == TSM_OK && is_measure(row))
        *(tsm_measure *)(void *)((char *)options + row->field) = number;
    else if (status == TSM_OK)
        tsm_option_store(options, row, number.value);
    return status;
}
