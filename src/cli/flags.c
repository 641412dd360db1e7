#include "cli/flags.h"

#include <cpl_string.h>

#define MEMBER(name) offsetof(arguments, name)

static const flag flags[] = {
    {"-tolerance_field", NULL, "NAME", FLAG_TEXT, MEMBER(source.tolerance_field),
     "Take each feature's tolerance from this field: a number, or text such as 50m. A shared edge "
     "has the smaller. Null takes -tolerance, and 0 locks the feature."},

    {.help = "Choosing features"},
    {"-where", NULL, "SQL", FLAG_TEXT, MEMBER(source.where),
     "Take only the features whose attributes meet this condition."},
    {"-spat", NULL, "X0 Y0 X1 Y1", FLAG_BOX, MEMBER(source.window),
     "Take only the features that meet this rectangle. They are not clipped."},
    {"-spat_srs", NULL, "CRS", FLAG_TEXT, MEMBER(source.window_crs),
     "The CRS of -spat. By default it is the source's."},
    {"-clipsrc", NULL, "SHAPE", FLAG_SHAPE, MEMBER(source.clip),
     "Clip first, to four numbers as in -spat, a polygon in WKT, the polygons of a dataset, or "
     "spat_extent."},
    {"-clipsrclayer", NULL, "NAME", FLAG_TEXT, MEMBER(source.clip_layer),
     "The layer of the dataset of -clipsrc."},
    {"-clipsrcwhere", NULL, "SQL", FLAG_TEXT, MEMBER(source.clip_where),
     "Clip only to its polygons that meet this condition."},
    {"-clipsrcsql", NULL, "SQL", FLAG_TEXT, MEMBER(source.clip_sql),
     "Clip to the result of this statement on it."},
    {"-limit", NULL, "N", FLAG_COUNT, MEMBER(source.limit),
     "Take at most this many features of each layer."},
    {"-select", NULL, "FIELDS", FLAG_NAMES, MEMBER(source.select),
     "Keep only these fields, separated by commas, in this order."},
    {"-sql", NULL, "SQL", FLAG_TEXT, MEMBER(source.sql),
     "Take the result of this statement, or of the one in @FILE, as the layer."},
    {"-dialect", NULL, "NAME", FLAG_TEXT, MEMBER(source.dialect),
     "The dialect of -sql: OGRSQL or SQLITE. By default it is the source's own."},

    {.help = "Reading"},
    {"-t_srs", NULL, "CRS", FLAG_TEXT, MEMBER(source.target_crs),
     "Reproject to this CRS first. Lengths are then in its unit."},
    {"-s_srs", NULL, "CRS", FLAG_TEXT, MEMBER(source.source_crs),
     "The CRS to reproject from, whatever the source declares."},
    {"-a_srs", NULL, "CRS", FLAG_TEXT, MEMBER(source.assigned_crs),
     "Take the coordinates to be in this CRS, or NONE, without reprojecting."},
    {"-makevalid", NULL, NULL, FLAG_SWITCH, MEMBER(source.makes_valid),
     "Repair invalid polygons first."},
    {"-lock", NULL, "SQL", FLAG_TEXT, MEMBER(source.lock),
     "The features that meet this condition are written, but not moved or crossed."},
    {"-barrier", NULL, "DATASET", FLAG_LIST, MEMBER(source.barriers),
     "Features that are not crossed, and not written. DATASET:LAYER takes one layer. May be "
     "repeated."},
    {"-oo", NULL, "K=V", FLAG_PAIR, MEMBER(source.open_options),
     "An open option of the source's format. May be repeated."},

    {.help = "Writing"},
    {"-f", "-of", "FORMAT", FLAG_TEXT, MEMBER(destination.format_name),
     "The output format, as ogrinfo --formats names it. By default it follows DST's extension."},
    {"-overwrite", NULL, NULL, FLAG_SWITCH, MEMBER(destination.overwrite),
     "Replace the layers being written if DST exists. Its other layers stay."},
    {"-update", NULL, NULL, FLAG_SWITCH, MEMBER(destination.update),
     "Add the layers to DST if it exists, and replace none."},
    {"-append", NULL, NULL, FLAG_SWITCH, MEMBER(destination.append),
     "Add the features to the layers of DST if they exist: all, or on a failure none."},
    {"-nln", NULL, "NAME", FLAG_TEXT, MEMBER(destination.layer_name),
     "The name of the new layer. By default it is the source layer's."},
    {"-nlt", NULL, "TYPE", FLAG_LIST, MEMBER(destination.geometry_types),
     "The geometry type to write, such as PROMOTE_TO_MULTI or MULTIPOLYGON."},
    {"-dim", NULL, "DIMENSIONS", FLAG_TEXT, MEMBER(destination.dimensions),
     "The coordinates to write: XY, XYZ, XYM or XYZM."},
    {"-explodecollections", NULL, NULL, FLAG_SWITCH, MEMBER(destination.explodes),
     "Write each part of a geometry as a feature."},
    {"-preserve_fid", NULL, NULL, FLAG_SWITCH, MEMBER(destination.preserves_fids),
     "Give each feature its FID in the source."},
    {"-mapFieldType", NULL, "A=B", FLAG_TEXT, MEMBER(destination.field_types),
     "Change the types of fields, as in Integer64=Real,Date=String."},
    {"-zooms", NULL, "Z0-Z1", FLAG_TEXT, MEMBER(zoom_range),
     "For MBTiles, PMTiles and MVT: smooth each of these zooms at its own pixel size, and certify "
     "it on its tiles' grid."},
    {"-lco", NULL, "K=V", FLAG_PAIR, MEMBER(destination.layer_options),
     "A layer creation option of the output format. May be repeated."},
    {"-dsco", NULL, "K=V", FLAG_PAIR, MEMBER(destination.dataset_options),
     "A dataset creation option of the output format. May be repeated."},
    {"-gt", NULL, "N", FLAG_TEXT, MEMBER(destination.group_size),
     "Features in each transaction, or unlimited. DST still changes all at once."},

    {.help = "Further outputs"},
    {"-preview", NULL, "FILE.html", FLAG_TEXT, MEMBER(preview),
     "Write one web page that shows the input, the result and the problems, with no network."},
    {"-report", NULL, "FILE.json", FLAG_TEXT, MEMBER(report),
     "Write the run's figures, and any stretches left unsmoothed, as JSON."},
    {"-problems", NULL, "FILE", FLAG_TEXT, MEMBER(problems),
     "Write invalid inputs and stretches left unsmoothed as lines, each with its reason."},
    {"-zone", NULL, "FILE", FLAG_TEXT, MEMBER(zone),
     "Write each edge's zone, where its curve was free to go, as polygons."},
    {"-splines", NULL, "FILE", FLAG_TEXT, MEMBER(splines),
     "Write the exact B-splines too, with the attributes, as .json, .dxf or .svg."},

    {.help = "Running"},
    {"-skipfailures", "-skip", NULL, FLAG_SWITCH, MEMBER(destination.skips_failures),
     "Leave out, with a warning, the features that cannot be read, reprojected or written."},
    {"--config", NULL, "KEY VALUE", FLAG_CONFIG, 0,
     "A configuration option of GDAL. May be repeated."},
    {"-progress", NULL, NULL, FLAG_SWITCH, MEMBER(progress),
     "Always show the progress bar. At a terminal it appears by itself on long work."},
    {"-q", "-quiet", NULL, FLAG_SWITCH, MEMBER(quiet), "Print nothing but errors."},
    {"--help", "-h", NULL, FLAG_SWITCH, MEMBER(help), "Print this help."},
    {"--version", NULL, NULL, FLAG_SWITCH, MEMBER(version), "Print the version."},
};

const flag *flag_at(size_t index)
{
    return index < sizeof flags / sizeof *flags ? &flags[index] : NULL;
}

bool flag_applies(const flag *f, const command *c)
{
    return f->name &&
           (!c->flags || CSLFindStringCaseSensitive((CSLConstList)c->flags, f->name) >= 0);
}

const flag *flag_find(const command *c, const char *word)
{
    /* ogr2ogr's other spellings */
    word = EQUAL(word, "--long-usage") ? "--help" : EQUAL(word, "--quiet") ? "-q" : word;
    const flag *f;
    for (size_t i = 0; (f = flag_at(i)); i++) {
        if (flag_applies(f, c) && (EQUAL(f->name, word) || (f->alias && EQUAL(f->alias, word))))
            return f;
    }
    return NULL;
}
