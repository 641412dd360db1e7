#include "base/option.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void tsm_option_store(void *options, const tsm_option *row, double value)
{
    void *field = (char *)options + row->field;
    if (row->type == NUMBER)
        *(double *)field = value;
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

/* The host program's locale may have a decimal comma. */
static tsm_status read_number(const tsm_option *row, const char *text, double *value,
                              tsm_error *error)
{
    locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
    if (!plain)
        return TSM_ERROR_MEMORY;
    locale_t before = uselocale(plain);
    char *end;
    *value = strtod(text, &end);
    uselocale(before);
    freelocale(plain);
    if (end != text && *end == '\0' && *value >= row->least && *value <= row->most &&
        (row->type == NUMBER || *value == floor(*value)))
        return TSM_OK;
    return TSM_FAIL(error, TSM_ERROR_OPTION, "%s must be %s, not '%.40s'", row->name, row->range,
                    text);
}

tsm_status tsm_option_set(const tsm_option *table, const char *(*name_at)(size_t), void *options,
                          const char *name, const char *value, tsm_error *error)
{
    size_t index;
    tsm_status status = find_word(name_at, name, "option", &index, error);
    if (status != TSM_OK)
        return status;
    const tsm_option *row = &table[index];
    double number;
    if (row->type == CHOICE) {
        status = find_word(row->choice, value, row->name, &index, error);
        number = (double)index;
    } else {
        status = read_number(row, value, &number, error);
    }
    if (status == TSM_OK)
        tsm_option_store(options, row, number);
    return status;
}
