/* The spline file in SVG: a map of cubic Bezier paths, as docs/splines.md describes it. */
#include "io/attributes.h"
#include "io/splines/export.h"
#include "io/text.h"

#include <cpl_conv.h>

/* Browsers draw in single precision, so the page has coordinates of its own: from a corner of the
 * map, and scaled by a power of two, which rounds nothing, to a side of 2^10 to 2^11. */
enum { PAGE_EXPONENT = 11, MARGIN = 16, POINT_RADIUS = 3 };

/* Unicode has a visible sign for each control character, from here on. */
enum { CONTROL_PICTURES = 0x2400, REPLACEMENT = 0xFFFD };

static const char style[] =
    "<style>\n"
    "path { fill: none; stroke: currentColor; stroke-width: 1; stroke-linejoin: round;\n"
    "       stroke-linecap: round; vector-effect: non-scaling-stroke }\n"
    "path.area { fill: currentColor; fill-opacity: 0.25; fill-rule: evenodd }\n"
    "circle { fill: currentColor }\n"
    "g g:hover { color: #e6550d }\n"
    "</style>\n";

static const char *const layer_colours[] = {"#1f5f99", "#2e7d32", "#8d5524", "#7b3294", "#b2182b"};

typedef struct svg {
    FILE *file;
    spline_export *export;
    double left, top, scale;
} svg;

/* ---- Text ---- */

/* Good between tags and in single quotes. XML cannot hold most control characters at all, and
 * turns the others into spaces unless they are written as references. */
static void text_write(const svg *s, const char *text)
{
    for (unsigned c; (c = text_next(&text));) {
        if (c == '&' || c == '<' || c == '>' || c == '\'' || c == '\t' || c == '\n' || c == '\r')
            fprintf(s->file, "&#%u;", c);
        else if (c < ' ')
            fputs(text_of_character(CONTROL_PICTURES + c).at, s->file);
        else
            fputs(text_of_character(c == 0xFFFE || c == 0xFFFF ? REPLACEMENT : c).at, s->file);
    }
}

static void datum_write(const svg *s, const char *name, const char *text)
{
    fprintf(s->file, " data-%s='", name);
    text_write(s, text ? text : "");
    putc('\'', s->file);
}

/* The tooltip. */
static void title_write(const svg *s, const layer *l, OGRFeatureH feature)
{
    fputs("<title>", s->file);
    text_write(s, l->name);
    fprintf(s->file, " " CPL_FRMT_GIB, OGR_F_GetFID(feature));
    for (int i = 0; i < OGR_F_GetFieldCount(feature); i++) {
        if (!OGR_F_IsFieldSetAndNotNull(feature, i))
            continue;
        char *value = export_allocated(s->export, attribute_as_text(feature, i));
        putc('\n', s->file);
        text_write(s, attribute_name(feature, i));
        fputs(": ", s->file);
        text_write(s, value ? value : "");
        free(value);
    }
    fputs("</title>\n", s->file);
}

/* ---- Geometry ---- */

static tsm_point page_point(const svg *s, tsm_point p)
{
    return (tsm_point){(p.x - s->left) * s->scale, (s->top - p.y) * s->scale};
}

static void point_write(const svg *s, const char *command, tsm_point p)
{
    p = page_point(s, p);
    fprintf(s->file, "%s%s,%s", command, text_of_number(p.x).at, text_of_number(p.y).at);
}

/* Where span number `span` starts, or the last one ends. Taking each joint from one span alone
 * makes a shared edge the same in both directions. */
static tsm_point spline_joint(const exported_spline *spline, size_t span)
{
    bool is_end = span == spline->count - spline->degree;
    if (spline->degree == 1 || (!spline->is_periodic && (span == 0 || is_end)))
        return spline->controls[is_end ? spline->count - 1 : span];
    tsm_point bezier[4];
    export_bezier(spline, is_end ? 0 : span, bezier);
    return bezier[0];
}

static void spline_write(const svg *s, const exported_spline *spline, bool backwards, bool is_first)
{
    size_t spans = spline->count - spline->degree;
    if (is_first)
        point_write(s, "M", spline_joint(spline, backwards ? spans : 0));
    for (size_t i = 0; i < spans; i++) {
        size_t span = backwards ? spans - 1 - i : i;
        if (spline->degree > 1) {
            tsm_point bezier[4];
            export_bezier(spline, span, bezier);
            point_write(s, "\nC", bezier[backwards ? 2 : 1]);
            point_write(s, " ", bezier[backwards ? 1 : 2]);
        }
        point_write(s, spline->degree > 1 ? " " : "\nL", spline_joint(spline, span + !backwards));
    }
}

static void edges_write(const svg *s, const exported_path *path)
{
    exported_spline spline;
    for (size_t e = 0; e < path->edge_count; e++) {
        for (size_t i = 0; export_spline(s->export, path->edges[e], i, &spline); i++)
            spline_write(s, &spline, path->edges[e] < 0, e == 0 && i == 0);
    }
}

static void path_write(void *data, const exported_path *path)
{
    const svg *s = data;
    if (path->type == wkbLinearRing) {
        if (path->is_point)
            point_write(s, "M", path->point);
        edges_write(s, path);
        fputs(path->is_point || path->edge_count ? "Z" : "", s->file);
    } else if (path->is_point) {
        tsm_point p = page_point(s, path->point);
        fprintf(s->file, "<circle cx='%s' cy='%s' r='%d'/>\n", text_of_number(p.x).at,
                text_of_number(p.y).at, POINT_RADIUS);
    } else if (path->edge_count) {
        fputs("<path d='", s->file);
        edges_write(s, path);
        fputs("'/>\n", s->file);
    }
}

static void parts_open(void *data, OGRwkbGeometryType type)
{
    if (type == wkbPolygon)
        fputs("<path class='area' d='", ((const svg *)data)->file);
}

static void parts_close(void *data, OGRwkbGeometryType type)
{
    if (type == wkbPolygon)
        fputs("'/>\n", ((const svg *)data)->file);
}

/* ---- The document ---- */

static void feature_write(svg *s, const layer *l, const row *r)
{
    static const export_visitor visitor = {parts_open, path_write, parts_close};
    char *attributes = export_allocated(s->export, attributes_as_json(r->feature));
    fprintf(s->file, "<g data-fid='" CPL_FRMT_GIB "'", OGR_F_GetFID(r->feature));
    datum_write(s, "attributes", attributes);
    putc('>', s->file);
    free(attributes);
    title_write(s, l, r->feature);
    for (int i = 0; i < l->column_count; i++)
        export_visit(s->export, r->slot + (size_t)i, &visitor, s);
    fputs("</g>\n", s->file);
}

static void layer_write(svg *s, int index)
{
    const layer *l = &s->export->source->layers[index];
    size_t colours = sizeof layer_colours / sizeof *layer_colours;
    fprintf(s->file, "<g color='%s'", layer_colours[(size_t)index % colours]);
    datum_write(s, "layer", l->name);
    fputs(">\n", s->file);
    for (size_t i = 0; i < l->row_count; i++)
        if (export_has_row(s->export, l, &l->rows[i]))
            feature_write(s, l, &l->rows[i]);
    fputs("</g>\n", s->file);
}

/* Without a width and a height, the map fills the browser's window. */
static void page_open(svg *s)
{
    OGREnvelope e = source_extent(s->export->source);
    int exponent;
    frexp(fmax(e.MaxX - e.MinX, e.MaxY - e.MinY), &exponent);
    s->left = e.MinX;
    s->top = e.MaxY;
    s->scale = ldexp(1, PAGE_EXPONENT - exponent);
    tsm_point size = page_point(s, (tsm_point){e.MaxX, e.MinY});
    fprintf(s->file,
            "<?xml version='1.0' encoding='UTF-8'?>\n"
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='%d %d %d %d'",
            -MARGIN, -MARGIN, (int)ceil(size.x) + 2 * MARGIN, (int)ceil(size.y) + 2 * MARGIN);
    datum_write(s, "left", text_of_number(s->left).at);
    datum_write(s, "top", text_of_number(s->top).at);
    datum_write(s, "scale", text_of_number(s->scale).at);
    char *crs = export_crs_text(s->export);
    if (crs)
        datum_write(s, "crs", crs);
    CPLFree(crs);
    fprintf(s->file, ">\n%s", style);
}

void export_write_svg(spline_export *ex, FILE *file)
{
    svg s = {.file = file, .export = ex};
    page_open(&s);
    for (int i = 0; i < ex->source->layer_count; i++)
        layer_write(&s, i);
    fputs("</svg>\n", file);
}
