/* The syntax of a DXF file of AutoCAD 2007, the first version in UTF-8, and the sections that must
 * surround its entities. GDAL's driver writes no SPLINE. */
#ifndef IO_SPLINES_DXF_H
#define IO_SPLINES_DXF_H

#include <ogr_core.h>
#include <stdbool.h>
#include <stdio.h>

/* The name under which extended data and records are filed. */
#define DXF_APPLICATION "TOPOSMOOTH"

/* Handles that are fixed. Others are given out from DXF_FIRST_FREE on. */
enum { DXF_MODEL_SPACE = 1, DXF_OWN_DICTIONARY = 2, DXF_FIRST_FREE = 16 };

typedef unsigned long long dxf_handle;

typedef struct dxf {
    FILE *file;
    dxf_handle next_handle;
    long seed_offset; /* where the header holds the first handle that is not in use */
} dxf;

/* ---- Groups: a code and a value (dxf_groups.c) ---- */

/* Writes a group of text that needs no escapes. */
void dxf_word(const dxf *x, int code, const char *word);

/* Writes groups as they are, from "code value code value ...". */
void dxf_words(const dxf *x, const char *words);

/* Writes a group with an integer. */
void dxf_integer(const dxf *x, int code, long long value);

/* Writes a group with a number that reads back the same. */
void dxf_number(const dxf *x, int code, double value);

/* Writes the three groups of a point, with the codes `code`, `code` + 10 and `code` + 20. */
void dxf_point(const dxf *x, int code, double east, double north, double z);

/* Writes a group with a handle. */
void dxf_reference(const dxf *x, int code, dxf_handle handle);

/* Starts an entity, a table entry or an object. */
void dxf_start(const dxf *x, const char *kind, dxf_handle handle, dxf_handle owner);

/* Writes `name=value`, or the name alone if the value is NULL, escaped and cut into groups that are
 * short enough, between the braces of `brace_code`. With no file it only measures. Returns an upper
 * bound on the bytes that AutoCAD needs for it. */
size_t dxf_pair(FILE *file, int brace_code, int text_code, const char *name, const char *value);

/* ---- The frame (dxf_frame.c) ---- */

/* Returns a name for a layer, for CPLFree(), that DXF allows and that is not among those `taken`.
 */
char *dxf_layer_name(const char *wish, CSLConstList taken);

/* Writes all that comes before the first entity. `metres` is the length of the unit, or 0. */
void dxf_begin(dxf *x, CSLConstList layer_names, const OGREnvelope *extent, double metres);

/* Ends the entities, and starts DXF_OWN_DICTIONARY, whose entries and objects are to follow. */
void dxf_begin_objects(const dxf *x);

/* Adds an entry to the dictionary that is being written. */
void dxf_dictionary_add(const dxf *x, const char *key, dxf_handle handle);

/* Ends the file, and goes back to put the first free handle in its header. */
void dxf_end(const dxf *x);

#endif
