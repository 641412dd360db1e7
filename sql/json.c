#include "json.h"

#include <common/shortest_dec.h>
#include <miscadmin.h>
#include <utils/builtins.h>
#include <utils/json.h>

#include <math.h>

/* A comma, unless an array or object has only just opened. */
static void separate(StringInfo out)
{
    if (!strchr("[{", out->data[out->len - 1]))
        appendStringInfoString(out, ", ");
}

/* Reads back as the same double, whatever extra_float_digits is. */
static void put_number(StringInfo out, double value)
{
    char digits[DOUBLE_SHORTEST_DECIMAL_LEN] = "null";
    if (isfinite(value))
        double_to_shortest_decimal_buf(value, digits);
    appendStringInfoString(out, digits);
}

static void put_numbers(StringInfo out, const double *values, size_t count)
{
    appendStringInfoChar(out, '[');
    for (size_t i = 0; i < count; i++) {
        CHECK_FOR_INTERRUPTS();
        separate(out);
        put_number(out, values[i]);
    }
    appendStringInfoChar(out, ']');
}

/* A member of an object, whose text may be NULL. */
static void put_text(StringInfo out, const char *key, const char *text)
{
    separate(out);
    appendStringInfo(out, "\"%s\": ", key);
    if (text)
        escape_json(out, text);
    else
        appendStringInfoString(out, "null");
}

static NullableDatum finish(StringInfo out, char bracket)
{
    appendStringInfoChar(out, bracket);
    return (NullableDatum){.value = PointerGetDatum(cstring_to_text_with_len(out->data, out->len))};
}

/* ---- Splines ---- */

static void put_spline(StringInfo out, smoothing *s, size_t edge, size_t index)
{
    unsigned degree;
    size_t count;
    const double *knots, *controls;
    smoothing_check(s, tsm_job_spline(s->job, edge, index, &degree, &count, &knots, &controls));
    appendStringInfo(out, "\"degree\": %u, \"periodic\": %s, \"knots\": ", degree,
                     knots[0] < knots[degree] ? "true" : "false");
    put_numbers(out, knots, count + degree + 1);
    appendStringInfoString(out, ", \"control_points\": [");
    for (size_t i = 0; i < count; i++) {
        separate(out);
        put_numbers(out, controls + 2 * i, 2);
    }
    appendStringInfoChar(out, ']');
}

static void put_edge(StringInfo out, smoothing *s, size_t path, ptrdiff_t signed_edge)
{
    bool reversed = signed_edge < 0;
    size_t edge = (size_t)(reversed ? -1 - signed_edge : signed_edge);
    size_t count = tsm_job_spline_count(s->job, edge);
    for (size_t i = 0; i < count; i++) {
        separate(out);
        appendStringInfo(out, "{\"path\": %zu, \"edge\": %zu, \"reversed\": %s, ", path, edge,
                         reversed ? "true" : "false");
        put_spline(out, s, edge, reversed ? count - 1 - i : i);
        appendStringInfoChar(out, '}');
    }
}

NullableDatum json_of_splines(smoothing *s, size_t row)
{
    geometry_wkb wkb;
    smoothing_check(s, tsm_job_result(s->job, row, &wkb.bytes, &wkb.size));
    if (wkb.size == 0)
        return (NullableDatum){.isnull = true};
    StringInfo out = makeStringInfo();
    appendStringInfoChar(out, '[');
    for (size_t path = 0;; path++) {
        const ptrdiff_t *edges;
        size_t count;
        tsm_status status = tsm_job_path_edges(s->job, row, path, &edges, &count);
        if (status == TSM_ERROR_USAGE) /* past the last path */
            return finish(out, ']');
        smoothing_check(s, status);
        for (size_t i = 0; i < count; i++)
            put_edge(out, s, path, edges[i]);
    }
}

/* ---- The report ---- */

typedef struct {
    const char *key, *count_figure;
    tsm_status (*get)(tsm_job *, size_t, size_t *, const unsigned char **, size_t *);
    const char *(*reason)(const tsm_job *, size_t); /* or NULL */
} stretch_kind;

static const stretch_kind kinds[] = {
    {"unsmoothed", "unsmoothed_stretches", tsm_job_unsmoothed, tsm_job_unsmoothed_reason},
    {"off_band", "off_band_stretches", tsm_job_off_band, NULL},
    {"too_coarse", "too_coarse_stretches", tsm_job_too_coarse, tsm_job_too_coarse_reason},
    {"removed", "removed_paths", tsm_job_removed, tsm_job_removed_reason}};

/* The stretches of one kind as a list for each row. They count from 1, and 0 ends a list. */
struct stretch_index {
    size_t *first, *next;
};

static size_t *allocate_links(const smoothing *s, size_t count)
{
    return MemoryContextAllocExtended(s->owner, count * sizeof(size_t),
                                      MCXT_ALLOC_HUGE | MCXT_ALLOC_ZERO);
}

static struct stretch_index index_stretches(smoothing *s, const stretch_kind *kind)
{
    size_t count = (size_t)tsm_job_figure(s->job, kind->count_figure);
    struct stretch_index index = {allocate_links(s, s->count), allocate_links(s, count + 1)};
    for (size_t number = count; number > 0; number--) {
        CHECK_FOR_INTERRUPTS();
        size_t row;
        geometry_wkb unused;
        smoothing_check(s, kind->get(s->job, number - 1, &row, &unused.bytes, &unused.size));
        index.next[number] = index.first[row];
        index.first[row] = number;
    }
    return index;
}

static void put_stretches(StringInfo out, smoothing *s, const stretch_kind *kind,
                          const struct stretch_index *index, size_t row)
{
    appendStringInfo(out, ", \"%s\": [", kind->key);
    for (size_t number = index->first[row]; number; number = index->next[number]) {
        CHECK_FOR_INTERRUPTS();
        size_t unused;
        geometry_wkb wkb = {.srid = s->srid};
        smoothing_check(s, kind->get(s->job, number - 1, &unused, &wkb.bytes, &wkb.size));
        separate(out);
        appendStringInfoString(out, "{\"geom\": \"");
        geometry_append_text(out, wkb);
        appendStringInfoChar(out, '"');
        if (kind->reason)
            put_text(out, "reason", kind->reason(s->job, number - 1));
        appendStringInfoChar(out, '}');
    }
    appendStringInfoChar(out, ']');
}

static void put_hints(StringInfo out, const tsm_job *job)
{
    appendStringInfoString(out, ", \"hints\": [");
    for (size_t i = 0; tsm_job_hint(job, i); i++) {
        separate(out);
        appendStringInfoChar(out, '{');
        put_text(out, "name", tsm_job_hint_name(job, i));
        put_text(out, "option", tsm_job_hint_option(job, i));
        put_text(out, "text", tsm_job_hint(job, i));
        appendStringInfoChar(out, '}');
    }
    appendStringInfoChar(out, ']');
}

NullableDatum json_of_report(smoothing *s, size_t row)
{
    if (!s->stretches) {
        s->stretches = MemoryContextAlloc(s->owner, lengthof(kinds) * sizeof *s->stretches);
        for (size_t k = 0; k < lengthof(kinds); k++)
            s->stretches[k] = index_stretches(s, &kinds[k]);
    }
    StringInfo out = makeStringInfo();
    appendStringInfoChar(out, '{');
    const char *name;
    for (size_t i = 0; (name = tsm_figure_name(i)); i++) {
        if (strncmp(name, "seconds.", strlen("seconds.")) == 0) /* the function is immutable */
            continue;
        separate(out);
        appendStringInfo(out, "\"%s\": ", name);
        put_number(out, tsm_job_figure(s->job, name));
    }
    for (size_t k = 0; k < lengthof(kinds); k++)
        put_stretches(out, s, &kinds[k], &s->stretches[k], row);
    put_hints(out, s->job);
    return finish(out, '}');
}
