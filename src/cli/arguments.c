#include "cli/arguments.h"

#include "io/splines/splines.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>
#include <string.h>

#define MEMBER(name) offsetof(arguments, name)

enum { BOX_NUMBERS = 4 };

static const flag flags[] = {
    {"-f", "-of", "FORMAT", FLAG_TEXT, MEMBER(destination.format_name),
     "The output format, as ogrinfo --formats names it. By default it follows DST's extension."},
    {"-overwrite", NULL, NULL, FLAG_SWITCH, MEMBER(destination.overwrite),
     "Replace the layers being written if DST exists. Its other layers stay."},
    {"-update", NULL, NULL, FLAG_SWITCH, MEMBER(destination.update),
     "Add the layers to DST if it exists, and replace none."},
    {"-nln", NULL, "NAME", FLAG_TEXT, MEMBER(destination.layer_name),
     "The name of the new layer. By default it is the source layer's."},
    {"-where", NULL, "SQL", FLAG_TEXT, MEMBER(source.where),
     "Take only the features whose attributes meet this condition."},
    {"-spat", NULL, "X0 Y0 X1 Y1", FLAG_BOX, MEMBER(source.window),
     "Take only the features that meet this rectangle. They are not clipped."},
    {"-spat_srs", NULL, "CRS", FLAG_TEXT, MEMBER(source.window_crs),
     "The CRS of -spat. By default it is the source's."},
    {"-select", NULL, "FIELDS", FLAG_NAMES, MEMBER(source.select),
     "Keep only these fields, separated by commas, in this order."},
    {"-sql", NULL, "SQL", FLAG_TEXT, MEMBER(source.sql),
     "Take the result of this statement, or of the one in @FILE, as the layer."},
    {"-dialect", NULL, "NAME", FLAG_TEXT, MEMBER(source.dialect),
     "The dialect of -sql: OGRSQL or SQLITE. By default it is the source's own."},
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
    {"-lco", NULL, "K=V", FLAG_PAIR, MEMBER(destination.layer_options),
     "A layer creation option of the output format. May be repeated."},
    {"-dsco", NULL, "K=V", FLAG_PAIR, MEMBER(destination.dataset_options),
     "A dataset creation option of the output format. May be repeated."},
    {"-oo", NULL, "K=V", FLAG_PAIR, MEMBER(source.open_options),
     "An open option of the source's format. May be repeated."},
    {"-report", NULL, "FILE.json", FLAG_TEXT, MEMBER(report),
     "Write the run's figures, and any stretches left unsmoothed, as JSON."},
    {"-problems", NULL, "FILE", FLAG_TEXT, MEMBER(problems),
     "Write invalid inputs and stretches left unsmoothed as lines, each with its reason."},
    {"-zone", NULL, "FILE", FLAG_TEXT, MEMBER(zone),
     "Write each edge's zone, where its curve was free to go, as polygons."},
    {"-splines", NULL, "FILE", FLAG_TEXT, MEMBER(splines),
     "Write the exact B-splines too, with the attributes, as .json, .dxf or .svg."},
    {"-progress", NULL, NULL, FLAG_SWITCH, MEMBER(progress),
     "Always show the progress bar. At a terminal it appears by itself on long work."},
    {"-q", "-quiet", NULL, FLAG_SWITCH, MEMBER(quiet), "Print nothing but errors."},
    {"--help", "-h", NULL, FLAG_SWITCH, MEMBER(help), "Print this help."},
    {"--version", NULL, NULL, FLAG_SWITCH, MEMBER(version), "Print the version."},
};

const flag *arguments_flag(size_t index)
{
    return index < sizeof flags / sizeof *flags ? &flags[index] : NULL;
}

bool arguments_flag_applies(const flag *f, const command *c)
{
    return !c->flags || CSLFindStringCaseSensitive((CSLConstList)c->flags, f->name) >= 0;
}

static const flag *flag_find(const command *c, const char *word)
{
    const flag *f;
    for (size_t i = 0; (f = arguments_flag(i)); i++) {
        if (strcmp(f->name, word) == 0 || (f->alias && strcmp(f->alias, word) == 0))
            return arguments_flag_applies(f, c) ? f : NULL;
    }
    return NULL;
}

/* Returns the word that the help uses for the value of a library option. It is empty for a switch,
 * and NULL if there is no such option. */
static const char *library_value_name(const command *c, const char *name)
{
    for (size_t i = 0; c->option_name && c->option_name(i); i++) {
        if (strcmp(c->option_name(i), name) == 0)
            return c->option_value_name(i);
    }
    return NULL;
}

static bool flag_set_value(const flag *f, arguments *a, const char *value, messages *m)
{
    void *member = (char *)a + f->offset;
    if (!*value && f->kind != FLAG_NAMES)
        return messages_fail(m, "%s needs a value, not an empty one", f->name);
    if (f->kind == FLAG_TEXT || f->kind == FLAG_NAMES) {
        *(const char **)member = value;
        return true;
    }
    if (f->kind == FLAG_PAIR && (*value == '=' || !strchr(value, '=')))
        return messages_fail(m, "%s takes KEY=VALUE, not '%s'", f->name, value);
    char ***list = member;
    *list = CSLAddString(*list, value);
    return true;
}

static bool flag_set_box(const flag *f, arguments *a, char **values, messages *m)
{
    char ***list = (void *)((char *)a + f->offset);
    CSLDestroy(*list);
    *list = NULL;
    for (int i = 0; i < BOX_NUMBERS; i++) {
        char *end = NULL;
        if (!values[i] || !isfinite(CPLStrtod(values[i], &end)) || *end || end == values[i])
            return messages_fail(m, "%s takes four numbers: %s", f->name, f->value_name);
        *list = CSLAddString(*list, values[i]);
    }
    return true;
}

/* Takes the option at words[0]. Returns how many words it used, or 0 on failure. */
static int option_take(arguments *a, char **words, const command *c, struct run *r, messages *m)
{
    const char *word = words[0], *value = words[1];
    const flag *f = flag_find(c, word);
    if (f && f->kind == FLAG_SWITCH) {
        *(bool *)((char *)a + f->offset) = true;
        return 1;
    }
    const char *value_name = f ? f->value_name : library_value_name(c, word + 1);
    if (!value_name)
        return messages_fail(m, "unknown option %s (see %s --help)", word, c->invocation);
    if (!*value_name) {
        const char *cause = c->option_set(r, word + 1, "true");
        return cause ? messages_fail(m, "%s", cause) : 1;
    }
    if (!value)
        return messages_fail(m, "%s needs a value", word);
    if (f && f->kind == FLAG_BOX)
        return flag_set_box(f, a, words + 1, m) ? 1 + BOX_NUMBERS : 0;
    if (f)
        return flag_set_value(f, a, value, m) ? 2 : 0;
    const char *cause = c->option_set(r, word + 1, value);
    if (cause)
        return messages_fail(m, "%s", cause);
    a->library_options = CSLSetNameValue(a->library_options, word + 1, value);
    if (strcmp(word, "-tolerance") == 0 || strcmp(word, "-scale") == 0)
        a->source.precision = CSLSetNameValue(a->source.precision, word + 1, value);
    if (strcmp(word, "-as") == 0) {
        a->destination.has_arcs = strcmp(value, "arcs") == 0;
        a->only_simplifies = strcmp(value, "lines") == 0;
    }
    return 2;
}

/* Takes a word that is not an option: DST, then SRC, then the layers. */
static void operand_take(arguments *a, const char *word)
{
    if (!a->destination.name)
        a->destination.name = word;
    else if (!a->source.name)
        a->source.name = word;
    else
        a->source.layer_names = CSLAddString(a->source.layer_names, word);
}

/* Refuses options that contradict each other, or that lack the one they depend on. */
static bool arguments_check_pairs(const source_options *o, messages *m)
{
    if (o->assigned_crs && o->target_crs)
        return messages_fail(m,
                             "-a_srs does not go with -t_srs: give the source's CRS with -s_srs");
    if (o->source_crs && !o->target_crs)
        return messages_fail(m, "-s_srs needs -t_srs: to assign a CRS, give -a_srs");
    if (o->window_crs && !o->window)
        return messages_fail(m, "-spat_srs needs -spat");
    return !o->dialect || o->sql || messages_fail(m, "-dialect needs -sql");
}

const char *arguments_value(const arguments *a, const char *name)
{
    return CSLFetchNameValue(a->library_options, name);
}

bool arguments_parse(arguments *a, int argc, char **argv, const command *c, struct run *r,
                     messages *m)
{
    *a = (arguments){0};
    bool options_ended = false;
    for (int i = 1, used; i < argc && !a->help && !a->version; i += used) {
        used = 1;
        if (options_ended || argv[i][0] != '-')
            operand_take(a, argv[i]);
        else if (strcmp(argv[i], "--") == 0)
            options_ended = true;
        else
            used = option_take(a, argv + i, c, r, m);
        if (used == 0)
            return false;
    }
    if (a->help || a->version)
        return true;
    if (!a->source.name || !*a->source.name || !*a->destination.name)
        return messages_fail(m, "expected DST and SRC, in that order (see %s --help)",
                             c->invocation);
    if (c->needs_tolerance && !arguments_value(a, "tolerance"))
        return messages_fail(m, "%s needs -tolerance: how far a line may move", c->invocation);
    a->source.checks_validity = a->problems || a->source.makes_valid;
    return arguments_check_pairs(&a->source, m) && splines_check_name(a->splines, m);
}

void arguments_free(arguments *a)
{
    CSLDestroy(a->source.layer_names);
    CSLDestroy(a->source.open_options);
    CSLDestroy(a->source.window);
    CSLDestroy(a->source.barriers);
    CSLDestroy(a->source.precision);
    CSLDestroy(a->library_options);
    CSLDestroy(a->destination.dataset_options);
    CSLDestroy(a->destination.layer_options);
}
