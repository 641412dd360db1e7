/* page/data.js describes the data that is written here. */
#include "io/preview/preview.h"

#include "io/crs/crs.h"
#include "io/filesystem/path.h"
#include "io/geometry.h"
#include "io/input/source_files.h"
#include "io/output/problems.h"
#include "io/preview/detail.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

/* A page of this size is about 20 MB. */
#define MOST_VERTICES "2000000"
enum { MOST_PROBLEMS = 10000 }; /* and as many marks of what -min_area has removed */

/* Coordinates are written in whole steps: this many to the mean segment, and few enough across the
 * drawing for the page to count them exactly. */
#define STEPS_PER_SEGMENT 2000
#define MOST_STEPS 1e13

typedef struct drawn_feature {
    const layer *layer;
    const row *row;
    bool is_barrier;
    drawn_shape input, result;
} drawn_feature;

typedef struct drawn_problem {
    const char *kind;
    stretch where;
    drawn_shape lines;
} drawn_problem;

typedef struct preview {
    const preview_content *content;
    messages *messages;
    drawing drawing;
    TSM_ARRAY(drawn_feature) features;
    TSM_ARRAY(drawn_problem) problems;
    size_t problem_total, removal_total;
    detail detail;
    double step;
    json json;
    long long x, y; /* the last vertex that was written, in steps */
} preview;

bool preview_check_name(const char *name, messages *m)
{
    return !name || path_has_extension(name, "html") || path_has_extension(name, "htm") ||
           messages_fail(m, "-preview takes a file that ends in .html, not '%s'", name);
}

/* ---- Gathering ---- */

static bool preview_fail_memory(const preview *p)
{
    return messages_fail(p->messages, "cannot write the preview: out of memory");
}

static bool preview_add_copy(preview *p, const copies *from, size_t slot, drawn_shape *shape)
{
    wkb_copy copy = copies_get(from, slot);
    OGRGeometryH geometry = copy.size ? geometry_from_wkb(copy.wkb, copy.size) : NULL;
    return !from->is_incomplete && (geometry || !copy.size) &&
           drawing_add(&p->drawing, geometry, shape);
}

static bool preview_add_layer(preview *p, const layer *l, bool is_barrier)
{
    const store *from = &p->content->geometries;
    for (const row *r = l->rows; r < l->rows + l->row_count; r++) {
        for (size_t slot = r->slot; slot < r->slot + (size_t)l->column_count; slot++) {
            drawn_feature f = {.layer = l, .row = r, .is_barrier = is_barrier};
            if (!preview_add_copy(p, from->inputs, slot, &f.input) ||
                !preview_add_copy(p, from->results, slot, &f.result) || !TSM_PUSH(p->features, f))
                return preview_fail_memory(p);
        }
    }
    return true;
}

static bool preview_add_problem(void *data, const char *kind, const stretch *where,
                                OGRGeometryH lines)
{
    preview *p = data;
    bool is_removal = EQUAL(kind, result_stretch_name(STRETCH_REMOVED));
    bool has_room = (is_removal ? p->removal_total++ : p->problem_total++) < MOST_PROBLEMS;
    if (is_removal || !has_room) { /* the input shows what was removed */
        OGR_G_DestroyGeometry(lines);
        lines = NULL;
    }
    if (!has_room)
        return true;
    drawn_problem problem = {.kind = kind, .where = *where};
    return (drawing_add(&p->drawing, lines, &problem.lines) && TSM_PUSH(p->problems, problem)) ||
           preview_fail_memory(p);
}

static bool preview_gather(preview *p)
{
    const source *s = p->content->source, *input;
    for (int i = 0; (input = input_at(s, i)); i++) {
        for (int k = 0; k < input->layer_count; k++) {
            if (!preview_add_layer(p, &input->layers[k], input != s))
                return false;
        }
    }
    return problems_visit(s, p->content->geometries.owner, preview_add_problem, p, p->messages);
}

/* The mean is the geometric one, which a few long segments do not sway. */
static double step_choose(const drawing *d, tsm_point origin)
{
    double logarithms = 0, count = 0, farthest = 0;
    for (size_t i = 0; i < d->points.count; i++) {
        double length = i > 0 ? tsm_distance(d->points.at[i - 1], d->points.at[i]) : 0;
        logarithms += length > 0 ? log(length) : 0;
        count += length > 0;
        farthest = fmax(farthest, tsm_distance(d->points.at[i], origin));
    }
    return fmax(exp(logarithms / fmax(count, 1)) / STEPS_PER_SEGMENT, farthest / MOST_STEPS);
}

/* ---- Writing ---- */

static void vertex_write(void *data, tsm_point vertex)
{
    preview *p = data;
    long long x = llround((vertex.x - p->detail.middle.x) / p->step);
    long long y = llround((vertex.y - p->detail.middle.y) / p->step);
    json_integer(&p->json, NULL, x - p->x);
    json_integer(&p->json, NULL, y - p->y);
    p->x = x;
    p->y = y;
}

static bool path_is_shown(const preview *p, size_t path)
{
    return detail_walk(&p->detail, &p->drawing, &p->drawing.paths.at[path], NULL, NULL) > 0;
}

static bool shape_is_shown(const preview *p, drawn_shape shape)
{
    for (size_t i = shape.first; i < shape.first + shape.count; i++) {
        if (path_is_shown(p, i))
            return true;
    }
    return false;
}

static void shape_write(preview *p, drawn_shape shape)
{
    json *j = &p->json;
    json_open(j, NULL, '[');
    json_integer(j, NULL, (long long)shape.vertices);
    json_integer(j, NULL, shape.has_arcs);
    for (size_t i = shape.first; i < shape.first + shape.count; i++) {
        if (!path_is_shown(p, i))
            continue;
        json_open(j, NULL, '[');
        json_integer(j, NULL, p->drawing.paths.at[i].kind);
        p->x = p->y = 0;
        detail_walk(&p->detail, &p->drawing, &p->drawing.paths.at[i], vertex_write, p);
        json_close(j, ']');
    }
    json_close(j, ']');
}

/* Returns the field that names the features: "name", or else the first of text, or else -1. */
static int name_field(const layer *l)
{
    int found = OGR_FD_GetFieldIndex(l->definition, "name");
    for (int i = 0; found < 0 && i < OGR_FD_GetFieldCount(l->definition); i++) {
        if (OGR_Fld_GetType(OGR_FD_GetFieldDefn(l->definition, i)) == OFTString &&
            (l->column_count == 0 || i != l->columns->text_field))
            found = i;
    }
    return found;
}

/* As text, since JavaScript would round a large one. */
static void fid_write(json *j, const char *key, GIntBig fid)
{
    json_string(j, key, CPLSPrintf(CPL_FRMT_GIB, fid));
}

/* Writes the layer of feature number `first`, and returns the number of the next layer's first. */
static size_t layer_write(preview *p, size_t first)
{
    json *j = &p->json;
    const drawn_feature *f = &p->features.at[first], *end = p->features.at + p->features.count;
    const layer *l = f->layer;
    int field = name_field(l);
    json_open(j, NULL, '{');
    json_string(j, "name", l->name);
    json_boolean(j, "isBarrier", f->is_barrier);
    json_open(j, "features", '[');
    for (; f < end && f->layer == l; f++) {
        if (!shape_is_shown(p, f->input) && !shape_is_shown(p, f->result))
            continue;
        json_open(j, NULL, '[');
        fid_write(j, NULL, OGR_F_GetFID(f->row->feature));
        json_string(j, NULL, field < 0 ? "" : OGR_F_GetFieldAsString(f->row->feature, field));
        json_integer(j, NULL, f->row->is_locked);
        shape_write(p, f->input);
        shape_write(p, f->result);
        json_close(j, ']');
    }
    json_close(j, ']');
    json_close(j, '}');
    return (size_t)(f - p->features.at);
}

static void problem_write(preview *p, const drawn_problem *problem)
{
    json *j = &p->json;
    const stretch *where = &problem->where;
    json_open(j, NULL, '{');
    json_string(j, "kind", problem->kind);
    json_string(j, "reason", where->reason);
    json_string(j, "layer", p->content->source->layers[where->layer].name);
    fid_write(j, "fid", where->fid);
    json_numbers(j, "at", (double[]){where->x, where->y}, 2);
    json_open(j, "shapes", '[');
    shape_write(p, problem->lines);
    json_close(j, ']');
    json_close(j, '}');
}

static void frame_write(preview *p)
{
    json *j = &p->json;
    OGRSpatialReferenceH crs = crs_of_source(p->content->source);
    json_string(j, "title", CPLGetFilename(CPLCleanTrailingSlash(p->content->title)));
    json_string(j, "crs", crs_is_known(crs) ? crs_name(crs) : NULL);
    json_number(j, "degrees", crs_is_lonlat(crs) ? crs_degrees_per_unit(crs) : 0);
    json_number(j, "radius", crs_is_lonlat(crs) ? OSRGetSemiMajor(crs, NULL) : 0);
    json_numbers(j, "origin", (double[]){p->detail.middle.x, p->detail.middle.y}, 2);
    json_number(j, "step", p->step);
    json_number(j, "reach", p->detail.reach);
    json_integer(j, "verticesShown", (long long)p->detail.kept);
    json_integer(j, "vertexTotal", (long long)p->drawing.points.count);
    json_integer(j, "problemTotal", (long long)p->problem_total);
}

static void page_write(preview *p, FILE *file)
{
    for (const char *const *line = preview_page_start; *line; line++)
        fputs(*line, file);
    json *j = &p->json;
    *j = (json){.file = file, .flat_from = 1, .is_tight = true, .is_in_html = true};
    json_open(j, NULL, '{');
    frame_write(p);
    p->content->write_report(j, "report", p->content->run);
    json_open(j, "layers", '[');
    for (size_t next = 0; next < p->features.count;)
        next = layer_write(p, next);
    json_close(j, ']');
    json_open(j, "problems", '[');
    for (size_t i = 0; i < p->problems.count; i++)
        problem_write(p, &p->problems.at[i]);
    json_close(j, ']');
    json_close(j, '}');
    for (const char *const *line = preview_page_end; *line; line++)
        fputs(*line, file);
}

static void preview_choose_detail(preview *p, const char *name)
{
    GIntBig most = CPLAtoGIntBig(CPLGetConfigOption("TOPOSMOOTH_PREVIEW_VERTICES", MOST_VERTICES));
    p->detail =
        detail_choose(&p->drawing, source_extent(p->content->source), most > 0 ? (size_t)most : 0);
    p->step = step_choose(&p->drawing, p->detail.middle);
    if (p->detail.kept < p->drawing.points.count)
        messages_warn(p->messages,
                      "%s shows %zu of %zu vertices, with full detail only in the middle: -spat "
                      "chooses another part",
                      name, p->detail.kept, p->drawing.points.count);
}

bool preview_write(const plain_file *f, const preview_content *content, messages *m)
{
    if (!f->name)
        return true;
    preview p = {.content = content, .messages = m};
    FILE *file = preview_gather(&p) ? plain_file_begin(f, m) : NULL;
    if (file) {
        preview_choose_detail(&p, f->name);
        page_write(&p, file);
    }
    drawing_free(&p.drawing);
    free(p.features.at);
    free(p.problems.at);
    return file && plain_file_finish(f, file, m);
}
