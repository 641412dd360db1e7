#include "io/packed/archive.h"

#include "geom/wkb.h"

#include <cpl_conv.h>
#include <limits.h>

const void *archive_block(archive *a, const void *block, size_t size)
{
    if (a->is_reading) {
        if (!archive_require(a, size <= a->bytes.count - a->position))
            return NULL;
        a->position += size;
        return a->bytes.at + a->position - size;
    }
    if (size > 0 && archive_require(a, TSM_RESERVE(a->bytes, a->bytes.count + size))) {
        memcpy(a->bytes.at + a->bytes.count, block, size);
        a->bytes.count += size;
    }
    return block;
}

/* Seven bits a byte, lowest first; the high bit says that more follow. */
uint64_t archive_number(archive *a, uint64_t value)
{
    uint64_t result = 0;
    for (int shift = 0; archive_require(a, shift < 64); shift += 7) {
        unsigned char byte = (value >> shift & 0x7F) | (value >> shift > 0x7F ? 0x80 : 0);
        const unsigned char *coded = archive_block(a, &byte, 1);
        if (!coded)
            break;
        result |= (uint64_t)(*coded & 0x7F) << shift;
        if (*coded < 0x80)
            return result;
    }
    return 0;
}

int64_t archive_signed(archive *a, int64_t value)
{
    uint64_t folded = archive_number(a, value < 0 ? 2 * ~(uint64_t)value + 1 : 2 * (uint64_t)value);
    return folded % 2 ? -(int64_t)(folded / 2) - 1 : (int64_t)(folded / 2);
}

int archive_integer(archive *a, int value, int least, int most)
{
    int64_t coded = archive_signed(a, value);
    return archive_require(a, !a->is_reading || (coded >= least && coded <= most)) ? (int)coded : 0;
}

bool archive_flag(archive *a, bool value)
{
    return archive_number(a, value) != 0;
}

int archive_count(archive *a, size_t count)
{
    uint64_t coded = archive_number(a, count);
    bool fits = coded < INT_MAX && (!a->is_reading || coded <= a->bytes.count - a->position);
    return archive_require(a, fits) ? (int)coded : 0;
}

double archive_real(archive *a, double value)
{
    unsigned char bytes[sizeof value];
    tsm_wkb_copy(bytes, &value, sizeof value, true);
    const void *coded = archive_block(a, bytes, sizeof bytes);
    if (!coded)
        return 0;
    tsm_wkb_copy(&value, coded, sizeof value, true);
    return value;
}

const char *archive_text(archive *a, const char *text)
{
    if (!a->is_reading)
        return archive_block(a, text ? text : "", text ? strlen(text) + 1 : 1);
    const unsigned char *start = a->bytes.at + a->position;
    const unsigned char *end = memchr(start, '\0', a->bytes.count - a->position);
    if (a->failed || !end) {
        a->failed = true;
        return "";
    }
    return archive_block(a, NULL, (size_t)(end - start) + 1);
}

/* ---- Values ---- */

/* Codes a list's length. Returns the block that holds its items: a new one for a reader, with room
 * for the NULL that ends a list of texts. */
static void *list_begin(archive *a, int *count, void *items, size_t item_size)
{
    *count = archive_count(a, (size_t)*count);
    return a->is_reading ? CPLCalloc((size_t)*count + 1, item_size) : items;
}

static void *list_serialize(archive *a, OGRFieldType type, OGRField *v)
{
    if (type == OFTIntegerList) {
        int *items = list_begin(a, &v->IntegerList.nCount, v->IntegerList.paList, sizeof *items);
        for (int i = 0; i < v->IntegerList.nCount; i++)
            items[i] = archive_integer(a, items[i], INT_MIN, INT_MAX);
        return v->IntegerList.paList = items;
    }
    if (type == OFTInteger64List) {
        GIntBig *items =
            list_begin(a, &v->Integer64List.nCount, v->Integer64List.paList, sizeof *items);
        for (int i = 0; i < v->Integer64List.nCount; i++)
            items[i] = archive_signed(a, items[i]);
        return v->Integer64List.paList = items;
    }
    if (type == OFTRealList) {
        double *items = list_begin(a, &v->RealList.nCount, v->RealList.paList, sizeof *items);
        for (int i = 0; i < v->RealList.nCount; i++)
            items[i] = archive_real(a, items[i]);
        return v->RealList.paList = items;
    }
    char **items = list_begin(a, &v->StringList.nCount, v->StringList.paList, sizeof *items);
    for (int i = 0; i < v->StringList.nCount; i++)
        items[i] = (char *)archive_text(a, items[i]);
    return v->StringList.paList = items;
}

static void date_serialize(archive *a, OGRField *v)
{
    v->Date.Year = (GInt16)archive_integer(a, v->Date.Year, INT16_MIN, INT16_MAX);
    GByte *const parts[] = {&v->Date.Month, &v->Date.Day, &v->Date.Hour, &v->Date.Minute,
                            &v->Date.TZFlag};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        *parts[i] = (GByte)archive_integer(a, *parts[i], 0, UINT8_MAX);
    double second = archive_real(a, v->Date.Second);
    if (a->is_reading && archive_require(a, !(fabs(second) > FLT_MAX)))
        v->Date.Second = (float)second;
}

void *archive_value(archive *a, OGRFieldType type, OGRField *value)
{
    enum { VALUE_UNSET, VALUE_NULL, VALUE_SET };
    if (a->is_reading)
        memset(value, 0, sizeof *value);
    int state = OGR_RawField_IsNull(value) ? VALUE_NULL : VALUE_SET;
    state = archive_integer(a, OGR_RawField_IsUnset(value) ? VALUE_UNSET : state, 0, VALUE_SET);
    void *list = NULL;
    if (state == VALUE_UNSET) {
        OGR_RawField_SetUnset(value);
    } else if (state == VALUE_NULL) {
        OGR_RawField_SetNull(value);
    } else if (type == OFTInteger) {
        value->Integer = archive_integer(a, value->Integer, INT_MIN, INT_MAX);
    } else if (type == OFTInteger64) {
        value->Integer64 = archive_signed(a, value->Integer64);
    } else if (type == OFTReal) {
        value->Real = archive_real(a, value->Real);
    } else if (type == OFTString) {
        value->String = (char *)archive_text(a, value->String);
    } else if (type == OFTBinary) {
        int size = value->Binary.nCount = archive_count(a, (size_t)value->Binary.nCount);
        value->Binary.paData = (GByte *)archive_block(a, value->Binary.paData, (size_t)size);
    } else if (type == OFTDate || type == OFTTime || type == OFTDateTime) {
        date_serialize(a, value);
    } else if (archive_require(a, type != OFTWideString && type != OFTWideStringList)) {
        list = list_serialize(a, type, value);
    }
    return a->is_reading ? list : NULL;
}
