/* toposmooth pack: plan, read, fit and code, write. */
#include "cli/run.h"
#include "cli/summary.h"
#include "io/crs/crs.h"
#include "io/input/source_open.h"
#include "io/packed/packed.h"

static const char introduction[] =
    "Usage: toposmooth pack -tolerance D [OPTION...] DST.tsp SRC [LAYER...]\n"
    "\n"
    "Stores the layers of SRC in one small file, with their lines as circular arcs in\n"
    "3D. toposmooth unpack gives them back: every path within the tolerance, shared\n"
    "edges identical, and points, attributes, FIDs and CRS as they were. Lines closer\n"
    "than twice the tolerance may come to cross.\n";

static const char examples[] = "\n"
                               "Example:\n"
                               "    toposmooth pack -tolerance 0.5 tracks.tsp tracks.gpkg\n";

static const char *const flags[] = {"-overwrite",    "-where",        "-spat",       "-spat_srs",
                                    "-select",       "-sql",          "-dialect",    "-t_srs",
                                    "-s_srs",        "-a_srs",        "-oo",         "-clipsrc",
                                    "-clipsrclayer", "-clipsrcwhere", "-clipsrcsql", "-limit",
                                    "--config",      "-report",       "-progress",   "-q",
                                    "--help",        "--version",     NULL};

/* Where the bar stands after reading and after packing, as on a large shapefile. */
static const double BAR_READ = 0.1, BAR_PACKED = 0.95;

static const char *option_set(run *r, const char *name, const char *value)
{
    return tsm_pack_set_option(r->pack, name, value) == TSM_OK ? NULL : tsm_pack_error(r->pack);
}

static bool source_has_measures(const source *s)
{
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++) {
            if (l->columns[i].has_m)
                return true;
        }
    }
    return false;
}

static void pack_warn(run *r)
{
    double exact = tsm_pack_figure(r->pack, "exact_edges");
    double oversize = tsm_pack_figure(r->pack, "oversize_edges");
    if (exact > 0 && source_has_measures(&r->source) &&
        tsm_pack_figure(r->pack, "m_tolerance") == 0)
        messages_warn(&r->messages,
                      "edges (%.0f) are stored vertex for vertex: lines along which M varies are "
                      "packed only with -m_tolerance",
                      exact);
    if (oversize > 0)
        messages_warn(
            &r->messages,
            "edges of more than %d vertices (%.0f) had the greedy search, not the optimal",
            TSM_PACK_MOST_OPTIMAL, oversize);
    crs_warn_of_heights(&r->source, &r->messages);
}

static bool pack_fit(run *r)
{
    progress_stage(&r->progress, BAR_PACKED);
    tsm_pack_set_progress(r->pack, progress_on_job, &r->progress);
    if (tsm_pack_run(r->pack) != TSM_OK)
        return messages_fail(&r->messages, "%s", tsm_pack_error(r->pack));
    pack_warn(r);
    r->outcome.pack = r->pack;
    outcome_gather_source(&r->outcome, &r->source, &r->destination);
    return true;
}

static bool pack_write(run *r)
{
    return packed_write(&r->destination, &r->source, r->pack, &r->outcome.file_bytes,
                        &r->messages) &&
           output_finish(&r->destination, &r->source, &r->messages);
}

static bool pack_work(run *r)
{
    const arguments *a = &r->arguments;
    return source_open(&r->source, &a->source, &r->messages) &&
           packed_plan(&r->destination, &a->destination, &r->source, &r->messages) &&
           run_reserve(r) && run_read(r, store_of_pack(r->pack), BAR_READ) &&
           crs_check_planar(&r->source, &r->messages) && pack_fit(r) && run_write(r, pack_write);
}

const command pack_command = {.name = "pack",
                              .invocation = "toposmooth pack",
                              .introduction = introduction,
                              .examples = examples,
                              .flags = flags,
                              .options_title = "Packing",
                              .option_name = tsm_pack_option_name,
                              .option_value_name = tsm_pack_option_value_name,
                              .option_help = tsm_pack_option_help,
                              .option_set = option_set,
                              .needs_tolerance = true,
                              .work = pack_work,
                              .summarize = summary_print_packed};
