#include "io/packed/archive.h"

#include "geom/wkb.h"

#include <cpl_conv.h>
#include <limits.h>

const void *tape_block(tape *t, const void *block, size_t size)
{
    if (t->is_reading) {
        if (!tape_require(t, size <= t->bytes.count - t->position))
            return NULL;
        t->position += size;
        return t->bytes.at + t->position - size;
    }
    if (size > 0 && tape_require(t, TSM_RESERVE(t->bytes, t->bytes.count + size))) {
        memcpy(t->bytes.at + t->bytes.count, block, size);
        t->bytes.count += size;
    }
    return block;
}

/* Seven bits a byte, lowest first; the high bit says that more follow. */
uint64_t tape_number(tape *t, uint64_t value)
{
    uint64_t result = 0;
    for (int shift = 0; tape_require(t, shift < 64); shift += 7) {
        unsigned char byte = (value >> shift & 0x7F) | (value >> shift > 0x7F ? 0x80 : 0);
        const unsigned char *coded = tape_block(t, &byte, 1);
        if (!coded)
            break;
        result |= (uint64_t)(*coded & 0x7F) << shift;
        if (*coded < 0x80)
            return result;
    }
    return 0;
}

int64_t tape_signed(tape *t, int64_t value)
{
    uint64_t folded = tape_number(t, value < 0 ? 2 * ~(uint64_t)value + 1 : 2 * (uint64_t)value);
    return folded % 2 ? -(int64_t)(folded / 2) - 1 : (int64_t)(folded / 2);
}

int tape_integer(tape *t, int value, int least, int most)
{
    int64_t coded = tape_signed(t, value);
    return tape_require(t, !t->is_reading || (coded >= least && coded <= most)) ? (int)coded : 0;
}

bool tape_flag(tape *t, bool value)
{
    return tape_number(t, value) != 0;
}

int tape_count(tape *t, size_t count)
{
    uint64_t coded = tape_number(t, count);
    bool fits = coded < INT_MAX && (!t->is_reading || coded <= t->bytes.count - t->position);
    return tape_require(t, fits) ? (int)coded : 0;
}

double tape_real(tape *t, double value)
{
    unsigned char bytes[sizeof value];
    tsm_wkb_copy(bytes, &value, sizeof value, true);
    const void *coded = tape_block(t, bytes, sizeof bytes);
    if (!coded)
        return 0;
    tsm_wkb_copy(&value, coded, sizeof value, true);
    return value;
}

const char *tape_text(tape *t, const char *text)
{
    if (!t->is_reading)
        return tape_block(t, text ? text : "", text ? strlen(text) + 1 : 1);
    const unsigned char *start = t->bytes.at + t->position;
    const unsigned char *end = memchr(start, '\0', t->bytes.count - t->position);
    if (t->failed || !end) {
        t->failed = true;
        return "";
    }
    return tape_block(t, NULL, (size_t)(end - start) + 1);
}

/* ---- Values ---- */

/* Codes a list's length. Returns the block that holds its items: a new one for a reader, with room
 * for the NULL that ends a list of texts. */
static void *list_begin(tape *t, int *count, void *items, size_t item_size)
{
    *count = tape_count(t, (size_t)*count);
    return t->is_reading ? CPLCalloc((size_t)*count + 1, item_size) : items;
}

static void *list_code(tape *t, OGRFieldType type, OGRField *v)
{
    if (type == OFTIntegerList) {
        int *items = list_begin(t, &v->IntegerList.nCount, v->IntegerList.paList, sizeof *items);
        for (int i = 0; i < v->IntegerList.nCount; i++)
            items[i] = tape_integer(t, items[i], INT_MIN, INT_MAX);
        return v->IntegerList.paList = items;
    }
    if (type == OFTInteger64List) {
        GIntBig *items =
            list_begin(t, &v->Integer64List.nCount, v->Integer64List.paList, sizeof *items);
        for (int i = 0; i < v->Integer64List.nCount; i++)
            items[i] = tape_signed(t, items[i]);
        return v->Integer64List.paList = items;
    }
    if (type == OFTRealList) {
        double *items = list_begin(t, &v->RealList.nCount, v->RealList.paList, sizeof *items);
        for (int i = 0; i < v->RealList.nCount; i++)
            items[i] = tape_real(t, items[i]);
        return v->RealList.paList = items;
    }
    char **items = list_begin(t, &v->StringList.nCount, v->StringList.paList, sizeof *items);
    for (int i = 0; i < v->StringList.nCount; i++)
        items[i] = (char *)tape_text(t, items[i]);
    return v->StringList.paList = items;
}

static void date_code(tape *t, OGRField *v)
{
    v->Date.Year = (GInt16)tape_integer(t, v->Date.Year, INT16_MIN, INT16_MAX);
    GByte *const parts[] = {&v->Date.Month, &v->Date.Day, &v->Date.Hour, &v->Date.Minute,
                            &v->Date.TZFlag};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        *parts[i] = (GByte)tape_integer(t, *parts[i], 0, UINT8_MAX);
    double second = tape_real(t, v->Date.Second);
    if (t->is_reading && tape_require(t, !(fabs(second) > FLT_MAX)))
        v->Date.Second = (float)second;
}

void *tape_value(tape *t, OGRFieldType type, OGRField *value)
{
    enum { VALUE_UNSET, VALUE_NULL, VALUE_SET };
    if (t->is_reading)
        memset(value, 0, sizeof *value);
    int state = OGR_RawField_IsNull(value) ? VALUE_NULL : VALUE_SET;
    state = tape_integer(t, OGR_RawField_IsUnset(value) ? VALUE_UNSET : state, 0, VALUE_SET);
    void *list = NULL;
    if (state == VALUE_UNSET) {
        OGR_RawField_SetUnset(value);
    } else if (state == VALUE_NULL) {
        OGR_RawField_SetNull(value);
    } else if (type == OFTInteger) {
        value->Integer = tape_integer(t, value->Integer, INT_MIN, INT_MAX);
    } else if (type == OFTInteger64) {
        value->Integer64 = tape_signed(t, value->Integer64);
    } else if (type == OFTReal) {
        value->Real = tape_real(t, value->Real);
    } else if (type == OFTString) {
        value->String = (char *)tape_text(t, value->String);
    } else if (type == OFTBinary) {
        int size = value->Binary.nCount = tape_count(t, (size_t)value->Binary.nCount);
        value->Binary.paData = (GByte *)tape_block(t, value->Binary.paData, (size_t)size);
    } else if (type == OFTDate || type == OFTTime || type == OFTDateTime) {
        date_code(t, value);
    } else if (tape_require(t, type != OFTWideString && type != OFTWideStringList)) {
        list = list_code(t, type, value);
    }
    return t->is_reading ? list : NULL;
}
