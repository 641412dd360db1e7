#include "geometry.h"

#include "geom/wkb.h"

#include <catalog/pg_type.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>
#include <utils/syscache.h>
#if PG_VERSION_NUM >= 160000
#include <varatt.h>
#endif

#define EWKB_SRID 0x20000000U

enum { TYPE_AT = 1, SRID_AT = 5, HEADER_SIZE = 9 };

void geometry_type_find(geometry_type *type, const FmgrInfo *function)
{
    Oid *arguments, send, input;
    int count;
    bool is_varlena;
    get_func_signature(function->fn_oid, &arguments, &count);
    getTypeBinaryOutputInfo(arguments[0], &send, &is_varlena);
    getTypeInputInfo(arguments[0], &input, &type->input_parameter);
    fmgr_info_cxt(send, &type->send, function->fn_mcxt);
    fmgr_info_cxt(input, &type->input, function->fn_mcxt);
    type->schema =
        GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace, ObjectIdGetDatum(arguments[0]));
}

geometry_wkb geometry_to_wkb(geometry_type *type, Datum geometry)
{
    bytea *sent = SendFunctionCall(&type->send, geometry);
    geometry_wkb wkb = {(const unsigned char *)VARDATA(sent), VARSIZE(sent) - VARHDRSZ, 0};
    if (wkb.size < HEADER_SIZE)
        return wkb;
    uint32 word;
    tsm_wkb_copy(&word, wkb.bytes + TYPE_AT, sizeof word, wkb.bytes[0]);
    if (word & EWKB_SRID)
        tsm_wkb_copy(&wkb.srid, wkb.bytes + SRID_AT, sizeof wkb.srid, wkb.bytes[0]);
    return wkb;
}

void geometry_append_text(StringInfo text, geometry_wkb wkb)
{
    if (wkb.size >= MaxAllocSize / 2)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a smoothed geometry of %zu bytes is too large", wkb.size),
                errhint("A larger tolerance or max_angle gives fewer vertices."));
    if (wkb.srid)
        appendStringInfo(text, "SRID=%d;", wkb.srid);
    enlargeStringInfo(text, (int)(2 * wkb.size));
    text->len += (int)hex_encode((const char *)wkb.bytes, wkb.size, text->data + text->len);
    text->data[text->len] = '\0';
}

/* As text, because the receive function refuses the degenerate lines and rings that a table may
 * hold, and which come back as they were. */
Datum geometry_from_wkb(geometry_type *type, geometry_wkb wkb)
{
    StringInfoData text;
    initStringInfo(&text);
    geometry_append_text(&text, wkb);
    Datum geometry = InputFunctionCall(&type->input, text.data, type->input_parameter, -1);
    pfree(text.data);
    return geometry;
}
