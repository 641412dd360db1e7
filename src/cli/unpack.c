/* toposmooth unpack: read and check the whole file, plan, write. */
#include "cli/run.h"
#include "cli/summary.h"
#include "io/output/checks.h"
#include "io/output/rounding.h"
#include "io/output/write.h"
#include "io/packed/packed.h"

static const char introduction[] =
    "Usage: toposmooth unpack [OPTION...] DST SRC.tsp [LAYER...]\n"
    "\n"
    "Writes the LAYERs named, or else all, of a file made by toposmooth pack. DST may\n"
    "be in any vector format that GDAL has. The arcs come out as short chords, within\n"
    "the tolerance that the file was packed with.\n";

static const char examples[] = "\n"
                               "Example:\n"
                               "    toposmooth unpack tracks.gpkg tracks.tsp\n";

static const char *const flags[] = {"-f",
                                    "-overwrite",
                                    "-update",
                                    "-nln",
                                    "-append",
                                    "-nlt",
                                    "-dim",
                                    "-explodecollections",
                                    "-preserve_fid",
                                    "-mapFieldType",
                                    "-gt",
                                    "-skipfailures",
                                    "--config",
                                    "-lco",
                                    "-dsco",
                                    "-report",
                                    "-progress",
                                    "-q",
                                    "--help",
                                    "--version",
                                    NULL};

static bool unpack_write(run *r)
{
    return write_layers(&r->destination, &r->source, store_of_unpack(r->unpack), progress_on_io,
                        &r->progress, &r->messages) &&
           output_finish(&r->destination, &r->source, &r->messages);
}

static bool unpack_work(run *r)
{
    const arguments *a = &r->arguments;
    messages *m = &r->messages;
    if (!packed_open(&r->source, &a->source, r->unpack, &r->outcome.file_bytes, m))
        return false;
    r->outcome.read_seconds = progress_seconds(&r->progress);
    if (!output_plan(&r->destination, &a->destination, &r->source, m) || !run_reserve(r) ||
        !output_open(&r->destination, &r->source, m) ||
        !checks_before_writing(&r->destination, &r->source, m) ||
        !rounding_check(&r->destination, &r->source, m))
        return false;
    r->outcome.unpack = r->unpack;
    outcome_gather_source(&r->outcome, &r->source, &r->destination);
    return run_write(r, unpack_write);
}

const command unpack_command = {.name = "unpack",
                                .invocation = "toposmooth unpack",
                                .introduction = introduction,
                                .examples = examples,
                                .flags = flags,
                                .work = unpack_work,
                                .summarize = summary_print_unpacked};
