#include "io/input/tolerance_field.h"

#include "io/text.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <string.h>

#define BLANKS " \t\r\n"

static bool field_can_hold_lengths(OGRFieldDefnH field)
{
    OGRFieldType type = OGR_Fld_GetType(field);
    return type == OFTInteger || type == OFTInteger64 || type == OFTReal || type == OFTString;
}

static bool layer_fail_without_field(const layer *l, const char *name, messages *m)
{
    char known[MESSAGE_SIZE / 2] = "";
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(l->handle);
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
        CPLStrlcat(known, i ? ", " : "", sizeof known);
        CPLStrlcat(known, OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)), sizeof known);
    }
    return messages_fail(m, "-tolerance_field: layer '%s' has no field '%s' (it has %s)", l->name,
                         name, *known ? known : "none");
}

bool tolerance_field_find(source *s, messages *m)
{
    const char *name = s->options.tolerance_field;
    const layer *without = NULL;
    bool is_found = false;
    for (layer *l = s->layers; name && l < s->layers + s->layer_count; l++) {
        if (l->column_count == 0)
            continue;
        OGRFeatureDefnH definition = OGR_L_GetLayerDefn(l->handle);
        l->tolerance_field = OGR_FD_GetFieldIndex(definition, name);
        if (l->tolerance_field < 0) {
            without = without ? without : l;
            messages_warn(m, "layer '%s' has no field '%s', so it takes the common tolerance",
                          l->name, name);
            continue;
        }
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, l->tolerance_field);
        if (!field_can_hold_lengths(field))
            return messages_fail(
                m, "-tolerance_field: field '%s' of layer '%s' is of type %s, not a number or text",
                name, l->name, OGR_GetFieldTypeName(OGR_Fld_GetType(field)));
        is_found = true;
    }
    return is_found || !without || layer_fail_without_field(without, name, m);
}

char *tolerance_field_read(const layer *l, OGRFeatureH feature)
{
    int index = l->tolerance_field;
    if (index < 0 || !OGR_F_IsFieldSetAndNotNull(feature, index))
        return NULL;
    /* GDAL's own text for a number may be rounded. */
    if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, index)) == OFTReal)
        return CPLStrdup(text_of_number(OGR_F_GetFieldAsDouble(feature, index)).at);
    const char *given = OGR_F_GetFieldAsString(feature, index);
    given += strspn(given, BLANKS);
    char *text = *given ? CPLStrdup(given) : NULL;
    for (size_t end = strlen(given); text && strchr(BLANKS, text[end - 1]); end--)
        text[end - 1] = '\0';
    return text;
}
