#include "io/attributes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ALL_FIELDS = -1 };

/* OGR's time zone: 100 is UTC, each step from there is 15 minutes, and 0 and 1 name none. */
enum { ZONE_LOCAL = 1, ZONE_UTC = 100, ZONE_STEP = 15 };

typedef struct date_text {
    char at[96];
} date_text;

static OGRFieldType field_type(OGRFeatureH feature, int field)
{
    return OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field));
}

const char *attribute_name(OGRFeatureH feature, int field)
{
    return OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(feature, field));
}

/* In ISO 8601, which GDAL's C interface gives only from 3.7 on. */
static const char *date_format(date_text *out, OGRFeatureH feature, int field)
{
    int year, month, day, hour, minute, zone, used = 0;
    float second;
    OGRFieldType type = field_type(feature, field);
    OGR_F_GetFieldAsDateTimeEx(feature, field, &year, &month, &day, &hour, &minute, &second, &zone);
    if (type != OFTTime)
        used = sprintf(out->at, "%04d-%02d-%02d%s", year, month, day, type == OFTDate ? "" : "T");
    if (type == OFTDate)
        return out->at;
    int milliseconds = (int)lround(second * 1000.0), east = (zone - ZONE_UTC) * ZONE_STEP;
    used += sprintf(out->at + used, "%02d:%02d:%02d", hour, minute, milliseconds / 1000);
    if (milliseconds % 1000)
        used += sprintf(out->at + used, ".%03d", milliseconds % 1000);
    if (zone > ZONE_LOCAL)
        sprintf(out->at + used, "%c%02d:%02d", east < 0 ? '-' : '+', abs(east) / 60,
                abs(east) % 60);
    return out->at;
}

/* The value of a field that JSON has as a string, or else NULL. */
static const char *field_string(OGRFeatureH feature, int field, date_text *room)
{
    switch (field_type(feature, field)) {
    case OFTInteger:
    case OFTInteger64:
    case OFTReal:
    case OFTIntegerList:
    case OFTInteger64List:
    case OFTRealList:
    case OFTStringList:
        return NULL;
    case OFTDate:
    case OFTTime:
    case OFTDateTime:
        return date_format(room, feature, field);
    default:
        return OGR_F_GetFieldAsString(feature, field);
    }
}

/* JSON has no number for these, and null would say that there was no value. */
static void real_write(json *j, const char *key, double value)
{
    if (isfinite(value))
        json_number(j, key, value);
    else
        json_string(j, key, isnan(value) ? "NaN" : value > 0 ? "Infinity" : "-Infinity");
}

static void integer_write(json *j, const char *key, OGRFeatureH feature, int field, GIntBig value)
{
    if (OGR_Fld_GetSubType(OGR_F_GetFieldDefnRef(feature, field)) == OFSTBoolean)
        json_boolean(j, key, value != 0);
    else
        json_integer(j, key, value);
}

static void list_write(json *j, const char *key, OGRFeatureH feature, int field)
{
    const OGRField *raw = OGR_F_GetRawFieldRef(feature, field);
    OGRFieldType type = field_type(feature, field);
    json_open(j, key, '[');
    for (int i = 0; type == OFTIntegerList && i < raw->IntegerList.nCount; i++)
        integer_write(j, NULL, feature, field, raw->IntegerList.paList[i]);
    for (int i = 0; type == OFTInteger64List && i < raw->Integer64List.nCount; i++)
        json_integer(j, NULL, raw->Integer64List.paList[i]);
    for (int i = 0; type == OFTRealList && i < raw->RealList.nCount; i++)
        real_write(j, NULL, raw->RealList.paList[i]);
    for (int i = 0; type == OFTStringList && i < raw->StringList.nCount; i++)
        json_string(j, NULL, raw->StringList.paList[i]);
    json_close(j, ']');
}

void attribute_write(json *j, const char *key, OGRFeatureH feature, int field)
{
    date_text room;
    OGRFieldType type = field_type(feature, field);
    bool is_null = OGR_F_IsFieldNull(feature, field);
    const char *string = is_null ? NULL : field_string(feature, field, &room);
    if (is_null || string)
        json_string(j, key, string);
    else if (type == OFTInteger || type == OFTInteger64)
        integer_write(j, key, feature, field, OGR_F_GetFieldAsInteger64(feature, field));
    else if (type == OFTReal)
        real_write(j, key, OGR_F_GetFieldAsDouble(feature, field));
    else
        list_write(j, key, feature, field);
}

void attributes_write(json *j, const char *key, OGRFeatureH feature)
{
    json_open(j, key, '{');
    for (int i = 0; i < OGR_F_GetFieldCount(feature); i++) {
        if (OGR_F_IsFieldSet(feature, i))
            attribute_write(j, attribute_name(feature, i), feature, i);
    }
    json_close(j, '}');
}

static char *line_of_json(OGRFeatureH feature, int field)
{
    char *text = NULL;
    size_t size;
    json j = {.file = open_memstream(&text, &size), .flat_from = 1};
    if (!j.file)
        return NULL;
    if (field == ALL_FIELDS)
        attributes_write(&j, NULL, feature);
    else
        attribute_write(&j, NULL, feature, field);
    bool failed = ferror(j.file);
    if (fclose(j.file) == 0 && !failed)
        return text;
    free(text);
    return NULL;
}

char *attributes_as_json(OGRFeatureH feature)
{
    return line_of_json(feature, ALL_FIELDS);
}

char *attribute_as_text(OGRFeatureH feature, int field)
{
    date_text room;
    const char *string = field_string(feature, field, &room);
    return string ? strdup(string) : line_of_json(feature, field);
}
