#include "io/splines/dxf.h"
#include "io/text.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>
#include <string.h>

enum { PAPER_SPACE = DXF_OWN_DICTIONARY + 1, ROOT, GROUPS, PLOT_STYLES, NORMAL_STYLE };

/* Of the 255 that a name may have, this leaves room for a number. */
enum { MOST_NAME_BYTES = 240 };

#define SEED_FORMAT "%012llX"

char *dxf_layer_name(const char *wish, CSLConstList taken)
{
    char name[MOST_NAME_BYTES + sizeof(short_text)] = "";
    size_t used = 0;
    for (unsigned c; used < MOST_NAME_BYTES && (c = text_next(&wish));) {
        bool is_barred = c < ' ' || (c < 0x80 && strchr("<>/\\\":;?*|,=`^", (int)c)) ||
                         (c == ' ' && (used == 0 || !*wish));
        used += (size_t)sprintf(name + used, "%s", text_of_character(is_barred ? '_' : c).at);
    }
    /* Layer 0 is in every drawing, and case does not tell names apart. */
    for (int n = 2; !*name || !strcmp(name, "0") || CSLFindString(taken, name) >= 0; n++)
        snprintf(name + used, sizeof name - used, "_%d", n);
    return CPLStrdup(name);
}

/* The value of $INSUNITS; 0 is no unit. */
static int unit_code(double metres)
{
    static const struct {
        double metres;
        int code;
    } units[] = {{0.0254, 1}, {0.3048, 2}, {0.001, 4},   {0.01, 5},
                 {1, 6},      {1000, 7},   {0.9144, 10}, {1200.0 / 3937, 21}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (fabs(metres / units[i].metres - 1) < 1e-9)
            return units[i].code;
    }
    return 0;
}

static void header_write(dxf *x, const OGREnvelope *extent, double metres)
{
    dxf_words(x, "0 SECTION 2 HEADER 9 $ACADVER 1 AC1021 9 $DWGCODEPAGE 3 ANSI_1252 9 $EXTMIN");
    dxf_point(x, 10, extent->MinX, extent->MinY, 0);
    dxf_word(x, 9, "$EXTMAX");
    dxf_point(x, 10, extent->MaxX, extent->MaxY, 0);
    dxf_word(x, 9, "$INSUNITS");
    dxf_integer(x, 70, unit_code(metres));
    dxf_words(x, "9 $HANDSEED 5");
    x->seed_offset = ftell(x->file);
    fprintf(x->file, SEED_FORMAT "\n", x->next_handle);
    dxf_words(x, "0 ENDSEC 0 SECTION 2 CLASSES 0 ENDSEC");
}

/* ---- Tables: all nine must be there, some with entries of fixed names ---- */

typedef struct table {
    const char *kind, *subclass;
    dxf_handle handle;
} table;

static table table_open(dxf *x, const char *kind, const char *subclass, int count)
{
    table t = {kind, subclass, x->next_handle++};
    dxf_word(x, 0, "TABLE");
    dxf_word(x, 2, kind);
    dxf_reference(x, 5, t.handle);
    dxf_words(x, "330 0 100 AcDbSymbolTable");
    dxf_integer(x, 70, count);
    return t;
}

static void table_add(const dxf *x, const table *t, dxf_handle handle, const char *name,
                      const char *words)
{
    dxf_start(x, t->kind, handle, t->handle);
    dxf_word(x, 100, "AcDbSymbolTableRecord");
    dxf_word(x, 100, t->subclass);
    dxf_word(x, 2, name);
    dxf_words(x, words);
}

/* A table whose entries differ only in their names. */
static void table_write(dxf *x, const char *kind, const char *subclass, CSLConstList names,
                        const char *words)
{
    table t = table_open(x, kind, subclass, CSLCount(names));
    for (; names && *names; names++)
        table_add(x, &t, x->next_handle++, *names, words);
    dxf_word(x, 0, "ENDTAB");
}

/* Map coordinates are far from the origin, where a drawing would otherwise open. */
static void viewport_write(dxf *x, const OGREnvelope *e)
{
    double side = fmax(e->MaxX - e->MinX, e->MaxY - e->MinY);
    table t = table_open(x, "VPORT", "AcDbViewportTableRecord", 1);
    table_add(x, &t, x->next_handle++, "*Active", "70 0 10 0 20 0 11 1 21 1");
    dxf_number(x, 12, (e->MinX + e->MaxX) / 2);
    dxf_number(x, 22, (e->MinY + e->MaxY) / 2);
    dxf_words(x, "16 0 26 0 36 1 17 0 27 0 37 0");
    dxf_number(x, 40, side > 0 ? side : 1);
    dxf_words(x, "41 1 0 ENDTAB");
}

static void layers_write(dxf *x, CSLConstList names)
{
    int count = CSLCount(names);
    table t = table_open(x, "LAYER", "AcDbLayerTableRecord", count + 1);
    for (int i = -1; i < count; i++) {
        table_add(x, &t, x->next_handle++, i < 0 ? "0" : names[i], "70 0 62 7 6 Continuous 370 -3");
        dxf_reference(x, 390, NORMAL_STYLE);
    }
    dxf_word(x, 0, "ENDTAB");
}

static void tables_write(dxf *x, CSLConstList layer_names, const OGREnvelope *extent)
{
    dxf_words(x, "0 SECTION 2 TABLES");
    viewport_write(x, extent);
    table_write(x, "LTYPE", "AcDbLinetypeTableRecord",
                (char *[]){"ByBlock", "ByLayer", "Continuous", NULL}, "70 0 72 65 73 0 40 0");
    layers_write(x, layer_names);
    table_write(x, "STYLE", "AcDbTextStyleTableRecord", (char *[]){"Standard", NULL},
                "70 0 40 0 41 1 50 0 71 0 42 2.5 3 txt");
    table_write(x, "VIEW", NULL, NULL, NULL);
    table_write(x, "UCS", NULL, NULL, NULL);
    table_write(x, "APPID", "AcDbRegAppTableRecord", (char *[]){"ACAD", DXF_APPLICATION, NULL},
                "70 0");
    table_open(x, "DIMSTYLE", NULL, 0);
    dxf_words(x, "100 AcDbDimStyleTable 0 ENDTAB");
    table t = table_open(x, "BLOCK_RECORD", "AcDbBlockTableRecord", 2);
    table_add(x, &t, DXF_MODEL_SPACE, "*Model_Space", "");
    table_add(x, &t, PAPER_SPACE, "*Paper_Space", "");
    dxf_words(x, "0 ENDTAB 0 ENDSEC");
}

static void block_write(dxf *x, dxf_handle record, const char *name)
{
    dxf_start(x, "BLOCK", x->next_handle++, record);
    dxf_words(x, "100 AcDbEntity 8 0 100 AcDbBlockBegin");
    dxf_word(x, 2, name);
    dxf_words(x, "70 0 10 0 20 0 30 0");
    dxf_word(x, 3, name);
    dxf_word(x, 1, "");
    dxf_start(x, "ENDBLK", x->next_handle++, record);
    dxf_words(x, "100 AcDbEntity 8 0 100 AcDbBlockEnd");
}

void dxf_begin(dxf *x, CSLConstList layer_names, const OGREnvelope *extent, double metres)
{
    header_write(x, extent, metres);
    tables_write(x, layer_names, extent);
    dxf_words(x, "0 SECTION 2 BLOCKS");
    block_write(x, DXF_MODEL_SPACE, "*Model_Space");
    block_write(x, PAPER_SPACE, "*Paper_Space");
    dxf_words(x, "0 ENDSEC 0 SECTION 2 ENTITIES");
}

/* ---- Objects ---- */

static void dictionary_open(const dxf *x, const char *kind, dxf_handle handle, dxf_handle owner)
{
    dxf_start(x, kind, handle, owner);
    dxf_words(x, "100 AcDbDictionary 281 1");
}

void dxf_dictionary_add(const dxf *x, const char *key, dxf_handle handle)
{
    dxf_word(x, 3, key);
    dxf_reference(x, 350, handle);
}

void dxf_begin_objects(const dxf *x)
{
    dxf_words(x, "0 ENDSEC 0 SECTION 2 OBJECTS");
    dictionary_open(x, "DICTIONARY", ROOT, 0);
    dxf_dictionary_add(x, "ACAD_GROUP", GROUPS);
    dxf_dictionary_add(x, "ACAD_PLOTSTYLENAME", PLOT_STYLES);
    dxf_dictionary_add(x, DXF_APPLICATION, DXF_OWN_DICTIONARY);
    dictionary_open(x, "DICTIONARY", GROUPS, ROOT);
    dictionary_open(x, "ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT);
    dxf_dictionary_add(x, "Normal", NORMAL_STYLE);
    dxf_word(x, 100, "AcDbDictionaryWithDefault");
    dxf_reference(x, 340, NORMAL_STYLE);
    dxf_start(x, "ACDBPLACEHOLDER", NORMAL_STYLE, PLOT_STYLES);
    dictionary_open(x, "DICTIONARY", DXF_OWN_DICTIONARY, ROOT);
}

/* In a regular file, seeking fails only if writing does, and ferror() tells of that. */
void dxf_end(const dxf *x)
{
    dxf_words(x, "0 ENDSEC 0 EOF");
    if (fseek(x->file, x->seed_offset, SEEK_SET) == 0)
        fprintf(x->file, SEED_FORMAT, x->next_handle);
}
