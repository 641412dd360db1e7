#include "io/topojson/properties.h"

#include "io/attributes.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <float.h>
#include <math.h>
#include <string.h>

/* ---- Checking JSON. Each function returns where its part ends, or NULL if that is malformed. ----
 */

enum { DEEPEST_JSON = 64 };

static const char *blanks_end(const char *text)
{
    return text ? text + strspn(text, " \t\r\n") : NULL;
}

static const char *digits_end(const char *text)
{
    size_t count = strspn(text, "0123456789");
    return count > 0 ? text + count : NULL;
}

static const char *number_end(const char *text)
{
    text += *text == '-';
    text = *text == '0' ? text + 1 : digits_end(text);
    if (text && *text == '.')
        text = digits_end(text + 1);
    if (text && (*text == 'e' || *text == 'E'))
        text = digits_end(text + 1 + (text[1] == '+' || text[1] == '-'));
    return text;
}

static const char *string_end(const char *text)
{
    if (*text != '"')
        return NULL;
    for (text++; *text != '"'; text++) {
        if ((unsigned char)*text < ' ')
            return NULL;
        if (*text != '\\')
            continue;
        text++;
        bool is_code = *text == 'u' && strspn(text + 1, "0123456789abcdefABCDEF") >= 4;
        if (!is_code && !(*text && strchr("\"\\/bfnrt", *text)))
            return NULL;
    }
    return text + 1;
}

static const char *key_end(const char *text)
{
    text = blanks_end(string_end(blanks_end(text)));
    return text && *text == ':' ? text + 1 : NULL;
}

static const char *value_end(const char *text, int depth);

static const char *members_end(const char *text, char closing, int depth)
{
    if (*blanks_end(text + 1) == closing)
        return blanks_end(text + 1) + 1;
    do {
        text = closing == '}' ? key_end(text + 1) : text + 1;
        text = text ? blanks_end(value_end(text, depth + 1)) : NULL;
    } while (text && *text == ',');
    return text && *text == closing ? text + 1 : NULL;
}

static const char *value_end(const char *text, int depth)
{
    static const char *const words[] = {"true", "false", "null"};
    text = blanks_end(text);
    if (*text == '{' || *text == '[')
        return depth < DEEPEST_JSON ? members_end(text, *text == '{' ? '}' : ']', depth) : NULL;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (STARTS_WITH(text, words[i]))
            return text + strlen(words[i]);
    }
    return *text == '"' ? string_end(text) : number_end(text);
}

/* A field that is declared as JSON may hold any text. */
static bool text_is_nested_json(const char *text)
{
    const char *end = blanks_end(value_end(text, 0));
    return end && !*end && strchr("{[", *blanks_end(text)) && CPLIsUTF8(text, -1);
}

/* ---- Writing ---- */

/* Returns the shortest decimal that gives the same float. */
static double float_shorten(double value)
{
    for (int digits = FLT_DIG; digits < FLT_DECIMAL_DIG; digits++) {
        double shorter = CPLAtof(CPLSPrintf("%.*g", digits, value));
        if ((float)shorter == (float)value)
            return shorter;
    }
    return value;
}

static void property_write(json *j, OGRFeatureH feature, int field)
{
    OGRFieldDefnH definition = OGR_F_GetFieldDefnRef(feature, field);
    OGRFieldSubType subtype =
        OGR_F_IsFieldNull(feature, field) ? OFSTNone : OGR_Fld_GetSubType(definition);
    const char *name = attribute_name(feature, field);
    if (subtype == OFSTJSON && text_is_nested_json(OGR_F_GetFieldAsString(feature, field)))
        json_verbatim(j, name, OGR_F_GetFieldAsString(feature, field));
    else if (subtype == OFSTFloat32 && OGR_Fld_GetType(definition) == OFTReal &&
             isfinite(OGR_F_GetFieldAsDouble(feature, field)))
        json_number(j, name, float_shorten(OGR_F_GetFieldAsDouble(feature, field)));
    else
        attribute_write(j, name, feature, field);
}

void properties_write(json *j, OGRFeatureH feature)
{
    bool is_open = false;
    for (int i = 0; i < OGR_F_GetFieldCount(feature); i++) {
        if (!OGR_F_IsFieldSet(feature, i))
            continue;
        if (!is_open)
            json_open(j, "properties", '{');
        is_open = true;
        property_write(j, feature, i);
    }
    if (is_open)
        json_close(j, '}');
}
