#include "cli/summary.h"

#include <cpl_string.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_STRETCHES_SHOWN = 3 };

static const char *plural(double count, const char *ending)
{
    return count == 1 ? "" : ending;
}

static void summary_print_size(const outcome *o)
{
    double arcs = outcome_figure(o, "arcs");
    printf("  vertices    %.0f in, %.0f out", outcome_figure(o, "input_vertices"),
           outcome_figure(o, "output_vertices"));
    if (o->has_arcs)
        printf(", with %.0f arc%s", arcs, plural(arcs, "s"));
    else if (!o->only_simplified)
        printf(", from %.0f control points", outcome_figure(o, "control_points"));
    putchar('\n');
}

static const char *found_origin(const outcome *o)
{
    double found = outcome_figure(o, "found_tolerance");
    bool is_only = found == outcome_figure(o, "tolerance") && !o->tolerance_field;
    return CPLSPrintf(" (%sfound for at most %.0f vertices, in %.0f runs)",
                      is_only ? "" : CPLSPrintf("-tolerance %g was ", found),
                      outcome_figure(o, "max_vertices"), outcome_figure(o, "search_runs"));
}

static const char *tolerance_origin(const outcome *o)
{
    if (outcome_figure(o, "search_runs") > 0)
        return found_origin(o);
    if (o->tolerance_field)
        return CPLSPrintf(" (from the field '%.200s'%s)", o->tolerance_field,
                          o->tolerance_derived ? "; -tolerance sets it where that has none" : "");
    if (o->has_limits)
        return o->tolerance_derived
                   ? " (the largest limit; a side without one has half the mean segment length)"
                   : " (the largest limit)";
    if (o->scale)
        return CPLSPrintf(" (for a scale of %s)", o->scale);
    if (o->tolerance_derived && outcome_figure(o, "cell_width") > 0)
        return " (1.5 cells; -tolerance sets another)";
    return o->tolerance_derived ? " (half the mean segment length; -tolerance sets another)" : "";
}

static bool is_in_metres(const outcome *o)
{
    return o->unit && (EQUAL(o->unit, "metre") || EQUAL(o->unit, "meter"));
}

static void summary_print_area(const outcome *o, const char *before, double area)
{
    if (is_in_metres(o))
        printf(area < 1e6 ? "%s%g m2" : "%s%g km2", before, area < 1e6 ? area : area / 1e6);
    else
        printf("%s%g square %s", before, area, o->unit ? o->unit : "units");
}

static void summary_print_length(const outcome *o, const char *before, const char *figure)
{
    printf("%s%g", before, outcome_figure(o, figure));
    if (o->unit)
        printf(" %s", is_in_metres(o) ? "m" : o->unit);
}

static void summary_print_tolerance(const outcome *o)
{
    double least = outcome_figure(o, "least_tolerance");
    bool is_range = o->tolerance_field && least < outcome_figure(o, "tolerance");
    fputs("  tolerance   ", stdout);
    summary_print_length(o, is_range ? CPLSPrintf("%g to ", least) : "", "tolerance");
    puts(tolerance_origin(o));
    if (o->unpack)
        return;
    summary_print_length(o, "  deviation   at most ", "max_deviation");
    putchar('\n');
}

static void summary_print_stretches(const outcome *o, stretch_kind kind, const char *label,
                                    const char *what)
{
    const stretch_list *list = &o->stretches[kind];
    if (list->total == 0)
        return;
    printf("  %-11s %.3g%% of the length, in %zu stretch%s %s:\n", label, 100 * list->share,
           list->total, plural((double)list->total, "es"), what);
    size_t shown = 0;
    for (; shown < list->count && shown < MOST_STRETCHES_SHOWN; shown++) {
        const stretch *s = &list->first[shown];
        printf("              layer '%s', FID " CPL_FRMT_GIB ", at %.10g %.10g\n",
               o->layers[s->layer].name, s->fid, s->x, s->y);
    }
    if (shown < list->total)
        printf("              and %zu more (see -problems or -report)\n", list->total - shown);
}

static void summary_print_too_coarse(const outcome *o)
{
    double needed = outcome_figure(o, "precision_needed");
    summary_print_stretches(o, STRETCH_TOO_COARSE, "too coarse",
                            needed > 0 ? CPLSPrintf("for which -precision %g would do", needed)
                                       : "for which no grid was found");
}

/* Prints a line with a count, unless the count is 0. */
static void summary_print_count(const char *label, double count, const char *noun, const char *rest)
{
    if (count > 0)
        printf("  %-11s %.0f %s%s %s\n", label, count, noun, plural(count, "s"), rest);
}

static void summary_print_counts(const outcome *o)
{
    summary_print_count("locked", (double)o->locked_count, "feature", "left in place");
    summary_print_count("barriers", (double)o->barrier_count, "feature", "kept clear of");
    summary_print_count("invalid", (double)o->invalid_count, "feature",
                        CPLSPrintf("of the input, %zu repaired", o->repaired_count));
    summary_print_count("snapped", outcome_figure(o, "snapped_vertices"), "point",
                        "moved or added to join borders");
    summary_print_count("corners", outcome_figure(o, "corners"), "corner", "kept sharp");
    summary_print_count("areas", outcome_figure(o, "areas_missed"), "ring",
                        "changed by more than 0.1%");
}

/* Prints one line for all that -min_area has done. */
static void summary_print_removed(const outcome *o)
{
    static const struct {
        const char *figure, *noun, *rest;
    } counts[] = {{"removed_islands", "island", ""},
                  {"removed_holes", "hole", ""},
                  {"removed_closed_lines", "closed line", ""},
                  {"removed_nested", "other part", " within them"},
                  {"merged_faces", "face", " by merging"}};
    if (outcome_figure(o, "min_area") == 0)
        return;
    const char *before = "";
    printf("  removed     %s", outcome_figure(o, "removed_paths") > 0 ? "" : "nothing");
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
        double count = outcome_figure(o, counts[i].figure);
        if (count == 0)
            continue;
        printf("%s%.0f %s%s%s", before, count, counts[i].noun, plural(count, "s"), counts[i].rest);
        before = ", ";
    }
    summary_print_area(o, *before ? ", under " : " under ", outcome_figure(o, "min_area"));
    putchar('\n');
    summary_print_count("dropped", outcome_figure(o, "dropped_features"), "feature",
                        "of which nothing was left");
    summary_print_count("small", outcome_figure(o, "small_features"), "feature",
                        "kept, for lack of -drop_features");
}

static void summary_print_slivers(const outcome *o)
{
    double share = outcome_figure(o, "sliver_share"), width = outcome_figure(o, "sliver_width");
    if (width > 0)
        printf("  slivers     %.3g%% of the length nearly coincides with another line: "
               "-snap %g joins them\n",
               100 * share, width);
}

static void summary_print_cells(const outcome *o)
{
    if (outcome_figure(o, "cell_width") == 0)
        return;
    printf("  cells       %g", outcome_figure(o, "cell_width"));
    summary_print_length(o, " by ", "cell_height");
    putchar('\n');
}

/* Prints the hints that are no warnings, each with its option written as a flag. */
static void summary_print_hints(const outcome *o)
{
    const char *text;
    for (size_t i = 0; (text = tsm_job_hint(o->job, i)); i++) {
        const char *option = tsm_job_hint_option(o->job, i);
        const char *flag = option ? strstr(text, option) : NULL;
        if (!flag)
            printf("  hint        %s\n", text);
        else if (!tsm_job_hint_is_warning(o->job, i))
            printf("  hint        %.*s-%s\n", (int)(flag - text), text, flag);
    }
}

/* Prints a row for each zoom. */
static void summary_print_zooms(const outcome *o)
{
    puts("  zoom  moved at most   vertices  parts removed  unsmoothed  too coarse  features "
         "missing");
    for (const zoom_outcome *z = o->zooms->at; z < o->zooms->at + o->zooms->count; z++) {
        double missing = o->missing_by_zoom[z->level.zoom];
        printf("  %4d %12g m %10.0f %14.0f %11.0f %11.0f %17s\n", z->level.zoom,
               zoom_figure(z, "max_deviation"), zoom_figure(z, "output_vertices"),
               zoom_figure(z, "removed_paths"), zoom_figure(z, "unsmoothed_stretches"),
               zoom_count_coarse_places(z),
               isnan(missing) ? "not counted" : CPLSPrintf("%.0f", missing));
    }
}

void summary_print(const outcome *o, const char *destination_label)
{
    double features = outcome_figure(o, "features"), edges = outcome_figure(o, "edges");
    printf("%s %.0f feature%s (%.0f edge%s) into %s in %.2f s\n",
           o->only_simplified ? "Simplified" : "Smoothed", features, plural(features, "s"), edges,
           plural(edges, "s"), destination_label, o->total_seconds);
    if (o->zooms) {
        summary_print_zooms(o);
        summary_print_counts(o);
        return;
    }
    if (edges == 0) {
        summary_print_removed(o);
        summary_print_too_coarse(o);
        printf("  There were no lines or polygons%s to %s.\n",
               outcome_figure(o, "removed_paths") > 0 ? " left" : "",
               o->only_simplified ? "simplify" : "smooth");
        return;
    }
    summary_print_cells(o);
    summary_print_tolerance(o);
    if (outcome_figure(o, "precision") > 0)
        printf("  precision   %.15g\n", outcome_figure(o, "precision"));
    summary_print_size(o);
    summary_print_removed(o);
    if (outcome_figure(o, "independent") > 0)
        puts("  topology    not kept: each line and polygon was treated by itself");
    summary_print_counts(o);
    summary_print_stretches(o, STRETCH_UNSMOOTHED, o->only_simplified ? "unchanged" : "unsmoothed",
                            "that kept the input vertices");
    summary_print_stretches(o, STRETCH_OFF_BAND, "off band", "nearer to the input than asked");
    summary_print_too_coarse(o);
    summary_print_slivers(o);
    summary_print_hints(o);
}

static void summary_print_packing(const outcome *o, const char *verb, const char *label)
{
    size_t features = 0;
    for (int i = 0; i < o->layer_count; i++)
        features += o->layers[i].feature_count;
    printf("%s %zu feature%s into %s in %.2f s\n", verb, features, plural((double)features, "s"),
           label, o->total_seconds);
    summary_print_tolerance(o);
}

void summary_print_packed(const outcome *o, const char *destination_label)
{
    summary_print_packing(o, "Packed", destination_label);
    printf("  arcs        %.0f, for %.0f vertices\n", outcome_figure(o, "arcs"),
           outcome_figure(o, "input_vertices"));
    if (outcome_figure(o, "exact_edges") > 0)
        printf("  exact       %.0f of %.0f edges, stored vertex for vertex\n",
               outcome_figure(o, "exact_edges"), outcome_figure(o, "edges"));
    printf("  size        %zu bytes, with the geometry at %.2f bits a vertex\n", o->file_bytes,
           outcome_figure(o, "bits_per_vertex"));
}

void summary_print_unpacked(const outcome *o, const char *destination_label)
{
    summary_print_packing(o, "Unpacked", destination_label);
}
