#include "cli/summary.h"

#include <stdio.h>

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

static void summary_print_tolerance(const outcome *o)
{
    printf("  tolerance   %g", outcome_figure(o, "tolerance"));
    if (o->unit)
        printf(" %s", EQUAL(o->unit, "metre") || EQUAL(o->unit, "meter") ? "m" : o->unit);
    puts(o->tolerance_derived ? " (half the mean segment length; -tolerance sets another)" : "");
    if (!o->unpack)
        printf("  deviation   at most %g\n", outcome_figure(o, "max_deviation"));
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

static void summary_print_flaws(const outcome *o)
{
    if (o->invalid_count == 0)
        return;
    printf("  invalid     %zu feature%s of the input, %zu repaired\n", o->invalid_count,
           plural((double)o->invalid_count, "s"), o->repaired_count);
}

void summary_print(const outcome *o, const char *destination_label)
{
    double features = outcome_figure(o, "features"), edges = outcome_figure(o, "edges");
    printf("%s %.0f feature%s (%.0f edge%s) into %s in %.2f s\n",
           o->only_simplified ? "Simplified" : "Smoothed", features, plural(features, "s"), edges,
           plural(edges, "s"), destination_label, o->total_seconds);
    if (edges == 0) {
        printf("  There were no lines or polygons to %s.\n",
               o->only_simplified ? "simplify" : "smooth");
        return;
    }
    summary_print_tolerance(o);
    summary_print_size(o);
    summary_print_flaws(o);
    summary_print_stretches(o, STRETCH_UNSMOOTHED, o->only_simplified ? "unchanged" : "unsmoothed",
                            "that kept the input vertices");
    summary_print_stretches(o, STRETCH_OFF_BAND, "off band", "nearer to the input than asked");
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
