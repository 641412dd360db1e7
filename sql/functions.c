/* The functions that toposmooth.sql declares. */
#include "json.h"
#include "smoothing.h"

#include <catalog/pg_type.h>
#include <common/shortest_dec.h>
#include <miscadmin.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>
#include <windowapi.h>

PG_MODULE_MAGIC;

/* The arguments. The last is a row's flag `locked`, or the geometry `barriers`. */
enum { GEOMETRY, TOLERANCE, OPTIONS, LOCKED, BARRIERS = LOCKED };

static Datum return_datum(FunctionCallInfo fcinfo, NullableDatum result)
{
    fcinfo->isnull = result.isnull;
    return result.value;
}

/* A float8 or text argument as text for the library's parser, or NULL. */
static const char *setting_text(FunctionCallInfo fcinfo, int argument, NullableDatum setting)
{
    if (setting.isnull)
        return NULL;
    Oid *types;
    int count;
    get_func_signature(fcinfo->flinfo->fn_oid, &types, &count);
    return types[argument] == FLOAT8OID ? double_to_shortest_decimal(DatumGetFloat8(setting.value))
                                        : TextDatumGetCString(setting.value);
}

/* ---- One geometry ---- */

PG_FUNCTION_INFO_V1(toposmooth_geometry);
Datum toposmooth_geometry(PG_FUNCTION_ARGS)
{
    const char *tolerance = setting_text(fcinfo, TOLERANCE, fcinfo->args[TOLERANCE]),
               *options = setting_text(fcinfo, OPTIONS, fcinfo->args[OPTIONS]);
    if (PG_ARGISNULL(GEOMETRY) || !tolerance || !options)
        PG_RETURN_NULL();
    smoothing *s = smoothing_begin(fcinfo->flinfo, CurrentMemoryContext, tolerance, options);
    smoothing_add(s, fcinfo->args[GEOMETRY], false);
    if (!PG_ARGISNULL(BARRIERS))
        smoothing_add(s, fcinfo->args[BARRIERS], true);
    smoothing_run(s);
    NullableDatum result = smoothing_geometry(s, 0);
    smoothing_end(s);
    return return_datum(fcinfo, result);
}

/* ---- A partition ---- */

/* The value lasts until the next one is fetched. */
static NullableDatum argument_at(FunctionCallInfo fcinfo, int argument, int row)
{
    NullableDatum d;
    d.value = WinGetFuncArgInPartition(PG_WINDOW_OBJECT(), argument, row, WINDOW_SEEK_HEAD, false,
                                       &d.isnull, NULL);
    return d;
}

static bool is_constant(FunctionCallInfo fcinfo, int argument)
{
    return get_fn_expr_arg_stable(fcinfo->flinfo, argument);
}

static const char *setting_at(FunctionCallInfo fcinfo, int argument, int row)
{
    return setting_text(fcinfo, argument, argument_at(fcinfo, argument, row));
}

static void require_same_options(FunctionCallInfo fcinfo, int row, const char *first)
{
    if (is_constant(fcinfo, OPTIONS))
        return;
    const char *here = setting_at(fcinfo, OPTIONS, row);
    if (first && here ? strcmp(first, here) == 0 : first == here)
        return;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("the options must be the same in all rows of a partition"),
            errdetail("Row 1 has %s, and row %d has %s.",
                      first ? quote_literal_cstr(first) : "NULL", row + 1,
                      here ? quote_literal_cstr(here) : "NULL"));
}

static bool is_locked_at(FunctionCallInfo fcinfo, int row)
{
    NullableDatum locked = argument_at(fcinfo, LOCKED, row);
    return !locked.isnull && DatumGetBool(locked.value);
}

static int count_rows(FunctionCallInfo fcinfo)
{
    int64 count = WinGetPartitionRowCount(PG_WINDOW_OBJECT());
    if (count > PG_INT32_MAX)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a partition has more than %d rows", PG_INT32_MAX));
    return (int)count;
}

/* Whether the tolerance is a constant, or means what one would: it is the same in all rows, is not
 * 0, and has none in the options beside it. So the result does not depend on the query's plan. */
static bool has_common_tolerance(FunctionCallInfo fcinfo, const char *options)
{
    if (is_constant(fcinfo, TOLERANCE))
        return true;
    const char *first = setting_at(fcinfo, TOLERANCE, 0);
    bool is_same = first && strtod(first, NULL) > 0 && !smoothing_options_set_tolerance(options);
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "toposmooth row", ALLOCSET_DEFAULT_SIZES);
    for (int row = 1, count = count_rows(fcinfo); is_same && row < count; row++) {
        CHECK_FOR_INTERRUPTS();
        MemoryContext before = MemoryContextSwitchTo(scratch);
        const char *here = setting_at(fcinfo, TOLERANCE, row);
        is_same = here && strcmp(here, first) == 0;
        MemoryContextSwitchTo(before);
        MemoryContextReset(scratch);
    }
    MemoryContextDelete(scratch);
    return is_same;
}

/* Adds every row to the job, if there is one. Returns whether any has a tolerance of its own. Each
 * fetch reads the whole row again, perhaps from disk, so constant arguments are fetched once. */
static bool read_rows(FunctionCallInfo fcinfo, smoothing *s, const char *options, bool is_common)
{
    bool is_locked = false, has_own = false;
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "toposmooth row", ALLOCSET_DEFAULT_SIZES);
    for (int row = 0, count = count_rows(fcinfo); row < count; row++) {
        CHECK_FOR_INTERRUPTS();
        MemoryContext before = MemoryContextSwitchTo(scratch);
        require_same_options(fcinfo, row, options);
        if (row == 0 || !is_constant(fcinfo, LOCKED))
            is_locked = is_locked_at(fcinfo, row);
        if (s)
            smoothing_add(s, argument_at(fcinfo, GEOMETRY, row), is_locked);
        if (s && !is_common) {
            const char *own = setting_at(fcinfo, TOLERANCE, row);
            smoothing_set_own_tolerance(s, own);
            has_own |= own != NULL;
        }
        MemoryContextSwitchTo(before);
        MemoryContextReset(scratch);
    }
    MemoryContextDelete(scratch);
    return has_own;
}

/* Makes a job of the partition. Returns NULL if the options are NULL, or if every tolerance is and
 * the options have none to take its place. */
static smoothing *read_partition(FunctionCallInfo fcinfo, MemoryContext owner)
{
    const char *options = setting_at(fcinfo, OPTIONS, 0);
    bool is_common = !options || has_common_tolerance(fcinfo, options);
    const char *common = is_common ? setting_at(fcinfo, TOLERANCE, 0) : NULL;
    smoothing *s =
        options ? smoothing_begin(fcinfo->flinfo, owner, common ? common : "", options) : NULL;
    if (s)
        s->has_rows = true;
    bool has_own = read_rows(fcinfo, s, options, is_common);
    if (!s || common || has_own || smoothing_options_set_tolerance(options))
        return s;
    smoothing_end(s);
    return NULL;
}

typedef struct {
    bool has_run;
    smoothing *smoothing;
} partition;

/* The first row's call smooths the partition. Each result is assembled when its row asks. */
static Datum result_for_row(FunctionCallInfo fcinfo,
                            NullableDatum (*result_of)(smoothing *, size_t))
{
    partition *p = WinGetPartitionLocalMemory(PG_WINDOW_OBJECT(), sizeof *p);
    if (!p->has_run) {
        smoothing *s = read_partition(fcinfo, GetMemoryChunkContext(p));
        if (s && result_of == json_of_splines)
            smoothing_check(s, tsm_job_keep_splines(s->job));
        if (s)
            smoothing_run(s);
        *p = (partition){true, s};
    }
    if (!p->smoothing)
        PG_RETURN_NULL();
    size_t row = (size_t)WinGetCurrentPosition(PG_WINDOW_OBJECT());
    NullableDatum result = result_of(p->smoothing, row);
    if (row + 1 == p->smoothing->count)
        smoothing_end(p->smoothing);
    return return_datum(fcinfo, result);
}

PG_FUNCTION_INFO_V1(toposmooth_window);
Datum toposmooth_window(PG_FUNCTION_ARGS)
{
    return result_for_row(fcinfo, smoothing_geometry);
}

PG_FUNCTION_INFO_V1(toposmooth_splines);
Datum toposmooth_splines(PG_FUNCTION_ARGS)
{
    return result_for_row(fcinfo, json_of_splines);
}

PG_FUNCTION_INFO_V1(toposmooth_report);
Datum toposmooth_report(PG_FUNCTION_ARGS)
{
    return result_for_row(fcinfo, json_of_report);
}
