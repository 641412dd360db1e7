#include "smoothing.h"

#include "notices.h"

#include <mb/pg_wchar.h>
#include <miscadmin.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#define BLANKS " \t\r\n"
#define NO_ROW SIZE_MAX

/* A backend lives long, so after this many bytes of input it gives the freed heap back to the
 * system. */
#define LARGE_INPUT 1000000

/* ---- Errors ---- */

static int sqlstate_of(tsm_status status)
{
    switch (status) {
    case TSM_ERROR_OPTION:
        return ERRCODE_INVALID_PARAMETER_VALUE;
    case TSM_ERROR_GEOMETRY:
        return ERRCODE_DATA_EXCEPTION;
    case TSM_ERROR_LIMIT:
        return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    case TSM_ERROR_MEMORY:
        return ERRCODE_OUT_OF_MEMORY;
    case TSM_CANCELLED:
        return ERRCODE_QUERY_CANCELED;
    case TSM_ERROR_HELPER:
        return ERRCODE_EXTERNAL_ROUTINE_EXCEPTION;
    default:
        return ERRCODE_INTERNAL_ERROR;
    }
}

static int detail_row(const smoothing *s, size_t row)
{
    return s->has_rows && row != NO_ROW ? errdetail("This is row %zu of the partition.", row + 1)
                                        : 0;
}

/* Replaces broken characters by '?': the library cuts a long option off at a number of bytes. */
static const char *valid_text(const char *message)
{
    char *copy = pstrdup(message);
    int length = (int)strlen(copy), encoding = GetDatabaseEncoding();
    for (int at = 0; (at += pg_encoding_verifymbstr(encoding, copy + at, length - at)) < length;)
        copy[at] = '?';
    return copy;
}

static void check_row(smoothing *s, tsm_status status, size_t row)
{
    if (status != TSM_OK)
        ereport(ERROR, errcode(sqlstate_of(status)),
                errmsg("%s", valid_text(tsm_job_error(s->job))), detail_row(s, row));
}

void smoothing_check(smoothing *s, tsm_status status)
{
    check_row(s, status, NO_ROW);
}

/* ---- Beginning and ending ---- */

static call_site *call_site_of(FmgrInfo *function)
{
    if (!function->fn_extra) {
        call_site *site = MemoryContextAllocZero(function->fn_mcxt, sizeof *site);
        geometry_type_find(&site->type, function);
        function->fn_extra = site;
    }
    return function->fn_extra;
}

/* The last value after `key`, such as "threads=", in options that the library has accepted. */
static const char *find_value(const char *options, const char *key)
{
    const char *value = NULL;
    for (const char *word = options; *(word += strspn(word, BLANKS)); word += strcspn(word, BLANKS))
        if (strncmp(word, key, strlen(key)) == 0)
            value = word + strlen(key);
    return value;
}

bool smoothing_options_set_tolerance(const char *options)
{
    return find_value(options, "tolerance=") || find_value(options, "scale=");
}

static void set_options(smoothing *s, const char *tolerance, const char *options)
{
    if (*tolerance)
        smoothing_check(s, tsm_job_set_option(s->job, "tolerance", tolerance));
    smoothing_check(s, tsm_job_set_options(s->job, options));
    if (*tolerance && find_value(options, "tolerance="))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("the tolerance is given both as an argument and as an option"));
    const char *threads = find_value(options, "threads=");
    if (threads && strtod(threads, NULL) != 1)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("threads must be 1: a PostgreSQL backend cannot have more"),
                errhint("Smooth separate layers in separate sessions."));
    smoothing_check(s, tsm_job_set_option(s->job, "threads", "1"));
}

void smoothing_end(smoothing *s)
{
    tsm_job_free(s->job);
    s->job = NULL;
#ifdef __GLIBC__
    if (s->bytes > LARGE_INPUT)
        malloc_trim(0);
#endif
    s->bytes = 0;
}

static void end_on_reset(void *s)
{
    smoothing_end(s);
}

smoothing *smoothing_begin(FmgrInfo *function, MemoryContext owner, const char *tolerance,
                           const char *options)
{
    smoothing *s = MemoryContextAlloc(owner, sizeof *s);
    *s = (smoothing){.site = call_site_of(function),
                     .owner = owner,
                     .on_reset = {.func = end_on_reset, .arg = s}};
    MemoryContextRegisterResetCallback(owner, &s->on_reset);
    s->job = tsm_job_new();
    if (!s->job)
        ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
    set_options(s, tolerance, options);
    return s;
}

/* ---- Geometries in and out ---- */

void smoothing_add(smoothing *s, NullableDatum geometry, bool is_locked)
{
    geometry_wkb wkb = {0};
    if (!geometry.isnull) {
        wkb = geometry_to_wkb(&s->site->type, geometry.value);
        if (s->has_srid && wkb.srid != s->srid)
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("operation on mixed SRID geometries (%d != %d)", s->srid, wkb.srid),
                    detail_row(s, s->count), errhint("ST_Transform brings them into one."));
        s->has_srid = true;
        s->srid = wkb.srid;
    }
    check_row(s, (is_locked ? tsm_job_add_locked : tsm_job_add)(s->job, wkb.bytes, wkb.size),
              s->count);
    s->count++;
    s->bytes += wkb.size;
}

void smoothing_set_own_tolerance(smoothing *s, const char *tolerance)
{
    check_row(s, tsm_job_set_tolerance(s->job, s->count - 1, tolerance), s->count - 1);
}

NullableDatum smoothing_geometry(smoothing *s, size_t row)
{
    geometry_wkb wkb = {.srid = s->srid};
    check_row(s, tsm_job_result(s->job, row, &wkb.bytes, &wkb.size), row);
    if (wkb.size == 0)
        return (NullableDatum){.isnull = true};
    return (NullableDatum){.value = geometry_from_wkb(&s->site->type, wkb)};
}

/* ---- Running ---- */

static void set_units(smoothing *s)
{
    call_site *site = s->site;
    if (site->srid != s->srid) {
        site->units = crs_look_up(site->type.schema, s->srid);
        site->srid = s->srid;
    }
    const crs_units *m = &site->units;
    if (m->degrees_per_unit > 0)
        smoothing_check(s, tsm_job_set_ellipsoid(s->job, m->semi_major, m->inverse_flattening,
                                                 m->degrees_per_unit));
    else if (m->metres_per_unit > 0)
        smoothing_check(s, tsm_job_set_unit(s->job, m->metres_per_unit));
    else if (!s->has_srid) /* only NULLs, which suit any unit */
        smoothing_check(s, tsm_job_set_unit(s->job, 1));
}

/* Serves every kind of interrupt, also those that do not cancel, such as the barrier that DROP
 * DATABASE waits for. An error may not jump through the library, so it is kept for later, and the
 * end of the backend waits until the library has stopped its child process. */
static int serve_interrupts(double done, void *data)
{
    (void)done;
    smoothing *s = data;
    if (!INTERRUPTS_PENDING_CONDITION() || !INTERRUPTS_CAN_BE_PROCESSED())
        return 0;
    if (ProcDiePending)
        return 1;
    MemoryContext before = CurrentMemoryContext;
    PG_TRY();
    {
        CHECK_FOR_INTERRUPTS();
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(before);
        s->interruption = CopyErrorData();
        FlushErrorState();
    }
    PG_END_TRY();
    return s->interruption != NULL;
}

void smoothing_run(smoothing *s)
{
    set_units(s);
    tsm_job_set_progress(s->job, serve_interrupts, s);
    tsm_status status = tsm_job_run(s->job);
    if (s->interruption)
        ReThrowError(s->interruption);
    CHECK_FOR_INTERRUPTS();
    size_t row = NO_ROW;
    if (status != TSM_OK && !tsm_job_failed_feature(s->job, &row))
        row = NO_ROW;
    check_row(s, status, row);
    notices_raise(s->job);
}
