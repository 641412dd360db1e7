#include "io/output/output.h"

#include "io/filesystem/path.h"
#include "io/input/source_files.h"
#include "io/output/checks.h"
#include "io/output/digits.h"
#include "io/output/files.h"
#include "io/output/kmz.h"
#include "io/output/publish.h"
#include "io/output/staged.h"
#include "io/tiles/census.h"
#include "io/tiles/strays.h"
#include "io/topojson/topojson.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>

/* Two connection strings can name one database in many ways, so only the names can tell. */
static bool database_plan(destination *d, const source *s, messages *m)
{
    d->kind = DESTINATION_DATABASE;
    d->label = "the database";
    const source *input;
    for (int i = 0; (input = input_at(s, i)); i++) {
        bool may_be_same = input->driver == d->format.driver || source_is_format(input, "OGR_VRT");
        if (may_be_same && !destination_check_not_input(d, s, input, m))
            return false;
    }
    return true;
}

/* A .shp.zip may gain a layer beside those that are read from it. */
static bool virtual_check_inputs(const destination *d, const source *s, messages *m)
{
    const virtual_file *v = &d->virtual;
    const source *input;
    for (int i = 0; v->path && (input = input_at(s, i)); i++) {
        if (virtual_is_shapefile_zip(v->name) && path_is_same(v->path, input->name)) {
            if (!destination_check_not_input(d, s, input, m))
                return false;
        } else if (source_owns_file(input, v->path)) {
            return messages_fail(m, "writing %s would replace a file of the source", d->label);
        }
    }
    return true;
}

bool output_plan(destination *d, const destination_options *options, const source *s, messages *m)
{
    *d = (destination){.options = options, .label = options->name};
    if (options->layer_name && s->layer_count > 1)
        return messages_fail(m, "-nln names one layer, but there are %d: name one after SRC",
                             s->layer_count);
    if (!virtual_parse(&d->virtual, options->name, m))
        return false;
    if (d->virtual.kind == VIRTUAL_STDOUT && !options->format_name)
        return messages_fail(m, "name the format for %s with -f, as in -f GeoJSON", d->label);
    if (!format_choose(&d->format, options->format_name,
                       d->virtual.kind ? d->virtual.member : options->name, m))
        return false;
    if (CSLFetchBoolean(options->layer_options, "RFC7946", FALSE))
        d->format.traits |= FORMAT_LONLAT;
    if (d->virtual.kind)
        return virtual_check_inputs(d, s, m);
    if (format_is_connection(&d->format, options->name))
        return database_plan(d, s, m);
    return files_plan(d, options->name, s, m);
}

/* The members of a virtual file are written as the files of a private folder, by the same rules. */
static bool virtual_reserve(destination *d, const source *s, messages *m)
{
    virtual_file *v = &d->virtual;
    if (!virtual_open(v, d->options->overwrite, m))
        return false;
    char *member =
        v->kind == VIRTUAL_STDOUT ? format_file_name(&d->format, "output") : CPLStrdup(v->member);
    char *path = path_join(v->contents, member);
    bool ok = files_plan(d, path, s, m);
    CPLFree(path);
    CPLFree(member);
    return ok;
}

bool output_reserve(destination *d, const source *s, messages *m)
{
    return d->kind == DESTINATION_DATABASE ||
           ((!d->virtual.kind || virtual_reserve(d, s, m)) && staged_reserve(d, m));
}

static bool database_open(destination *d, messages *m)
{
    const char *const drivers[] = {d->format.name, NULL};
    d->dataset = GDALOpenEx(d->options->name, GDAL_OF_VECTOR | GDAL_OF_UPDATE, drivers, NULL, NULL);
    if (!d->dataset)
        return messages_fail(m, "cannot open the %s database", d->format.name);
    if (!GDALDatasetTestCapability(d->dataset, ODsCTransactions))
        return messages_fail(m,
                             "%s has no transactions, so a failed run could not be taken back: "
                             "write a file and load it with ogr2ogr",
                             d->format.name);
    return true;
}

static bool destination_check_names_free(const destination *d, const source *s, messages *m)
{
    for (int i = 0; !d->options->overwrite && !d->options->append && i < s->layer_count; i++) {
        if (destination_old_layer(d, &s->layers[i]))
            return messages_fail(m,
                                 "layer '%s' exists in %s: give -overwrite to replace it, -append "
                                 "to add to it, or another name with -nln",
                                 destination_layer_name(d, &s->layers[i]), d->label);
    }
    messages_gdal_downgrade(m);
    return true;
}

bool output_open(destination *d, const source *s, messages *m)
{
    bool ok = d->kind == DESTINATION_DATABASE ? database_open(d, m) : staged_open(d, s, m);
    return ok && destination_check_names_free(d, s, m) &&
           (!d->options->has_arcs || format_check_arcs(&d->format, d->dataset, m));
}

bool output_begin(destination *d, messages *m)
{
    if (d->kind != DESTINATION_DATABASE)
        return true;
    /* One failed row spoils a transaction, and a bulk transfer too. */
    if (d->options->skips_failures) {
        CPLSetThreadLocalConfigOption("PG_USE_COPY", "NO");
        return true;
    }
    d->in_transaction = GDALDatasetStartTransaction(d->dataset, FALSE) == OGRERR_NONE;
    return d->in_transaction || messages_fail(m, "cannot start a transaction in %s", d->label);
}

/* A database is sent its rows in bulk, so their errors come late; and a commit after an error
 * rolls back without a word. Flushing ends the transfer. */
bool output_end_layer(const destination *d, const layer *l, messages *m)
{
    if (d->kind == DESTINATION_DATABASE)
        GDALFlushCache(d->dataset);
    return !messages_gdal_failed(m) ||
           messages_fail(m, "cannot write layer '%s' to %s", l->name, d->label);
}

static bool destination_commit(destination *d)
{
    bool committed = !d->in_transaction || GDALDatasetCommitTransaction(d->dataset) == OGRERR_NONE;
    d->in_transaction = false;
    return committed;
}

static bool destination_close_dataset(destination *d)
{
    GDALDatasetH dataset = d->dataset;
    d->dataset = NULL;
    if (!dataset) /* a packed file has none */
        return true;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 7, 0)
    return GDALClose(dataset) == CE_None;
#else
    GDALClose(dataset);
    return true;
#endif
}

/* The members' staging folder is inside the private one, and must not be packed with them. */
static bool virtual_finish(destination *d, messages *m)
{
    if (!publish_files(d, m))
        return false;
    staging_discard(&d->staging);
    return virtual_pack(&d->virtual, m);
}

bool output_finish(destination *d, const source *s, messages *m)
{
    if (d->kind == DESTINATION_DATABASE)
        return true;
    if (!topojson_write(d, s, m))
        return false;
    errno = 0;
    bool closed = destination_commit(d) && destination_close_dataset(d);
    if (destination_errno_is_disk() || !staging_check_room(&d->staging))
        return messages_fail_errno(m, "cannot write %s", d->label);
    if (!closed || messages_gdal_failed(m))
        return messages_fail(m, "cannot finish writing %s", d->label);
    if (!gpx_times_insert(&d->times, d->staged, m) || !digits_shorten(d, s, m) ||
        !strays_remove(d, m))
        return false;
    census_take(d, s, m);
    if (d->has_large_feature)
        checks_read_back(d, m);
    return kmz_pack(d, m) && publish_prepare(d, s, m) && (!d->virtual.kind || virtual_finish(d, m));
}

bool output_publish(destination *d, messages *m)
{
    if (d->virtual.kind)
        return virtual_publish(&d->virtual, m);
    if (d->kind != DESTINATION_DATABASE)
        return files_check_unchanged(d, m) && publish_files(d, m);
    return (destination_commit(d) && !messages_gdal_failed(m)) ||
           messages_fail(m, "cannot commit to %s", d->label);
}

bool output_covers_file(const destination *d, const source *s, const char *path)
{
    if (d->virtual.kind)
        return d->virtual.path && strcmp(path, d->virtual.path) == 0;
    return d->kind != DESTINATION_DATABASE && files_cover(d, s, path);
}

void output_discard(const destination *d)
{
    staging_discard(&d->staging);
    staging_discard(&d->virtual.staging);
}

void output_close(destination *d)
{
    if (d->in_transaction)
        GDALDatasetRollbackTransaction(d->dataset);
    if (d->dataset)
        destination_close_dataset(d);
    staging_close(&d->staging);
    virtual_close(&d->virtual);
    free(d->times.at);
    CPLFree(d->copied_path);
    CSLDestroy(d->new_files);
    CSLDestroy(d->old_files);
    CPLFree(d->staged);
    CPLFree(d->folder);
    CPLFree(d->path);
    *d = (destination){0};
}
