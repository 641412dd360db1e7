#include "cli/arguments.h"

#include "cli/unknown.h"
#include "io/output/layer_options.h"
#include "io/preview/preview.h"
#include "io/splines/splines.h"
#include "io/translate.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>
#include <string.h>

enum { BOX_NUMBERS = 4, MOST_DIGITS = 18 };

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

static bool text_is_count(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits <= MOST_DIGITS && !text[digits];
}

static bool text_is_number(const char *text)
{
    char *end = NULL;
    return text && isfinite(CPLStrtod(text, &end)) && !*end && end != text;
}

static bool flag_set_value(const flag *f, arguments *a, const char *value, messages *m)
{
    void *member = (char *)a + f->offset;
    if (!*value && f->kind != FLAG_NAMES)
        return messages_fail(m, "%s needs a value, not an empty one", f->name);
    if (f->kind == FLAG_COUNT && !text_is_count(value))
        return messages_fail(m, "%s takes a whole number, not '%s'", f->name, value);
    if (f->kind == FLAG_TEXT || f->kind == FLAG_NAMES || f->kind == FLAG_COUNT) {
        *(const char **)member = value;
        return true;
    }
    if (f->kind == FLAG_PAIR && (*value == '=' || !strchr(value, '=')))
        return messages_fail(m, "%s takes KEY=VALUE, not '%s'", f->name, value);
    char ***list = member;
    *list = CSLAddString(*list, value);
    return true;
}

/* Returns how many values it used, or 0 on failure. */
static int flag_set_box(const flag *f, arguments *a, char **values, messages *m)
{
    char ***list = (void *)((char *)a + f->offset);
    CSLDestroy(*list);
    *list = NULL;
    bool is_box = f->kind == FLAG_BOX || text_is_number(values[0]);
    for (int i = 0; i < (is_box ? BOX_NUMBERS : 1); i++) {
        if (is_box && !text_is_number(values[i]))
            return messages_fail(m, "%s takes four numbers: X0 Y0 X1 Y1", f->name);
        *list = CSLAddString(*list, values[i]);
    }
    return CSLCount(*list);
}

/* Takes KEY VALUE or KEY=VALUE. Returns how many values it used, or 0 on failure. */
static int config_set(char **values, messages *m)
{
    const char *equals = strchr(values[0], '=');
    if (!equals && !values[1])
        return messages_fail(m, "--config takes a key and a value");
    char *key = CPLStrdup(values[0]);
    key[strcspn(key, "=")] = '\0';
    CPLSetConfigOption(key, equals ? equals + 1 : values[1]);
    CPLFree(key);
    return equals ? 1 : 2;
}

/* Returns how many of the values after the flag it used, or 0 on failure. */
static int flag_set(const flag *f, arguments *a, char **values, messages *m)
{
    if (f->kind == FLAG_CONFIG)
        return config_set(values, m);
    if (f->kind == FLAG_BOX || f->kind == FLAG_SHAPE)
        return flag_set_box(f, a, values, m);
    return flag_set_value(f, a, values[0], m);
}

/* Takes the option at words[0]. Returns how many words it used, or 0 on failure. */
static int option_take(arguments *a, char **words, const command *c, struct run *r, messages *m)
{
    const char *word = words[0], *value = words[1];
    if (EQUAL(word, "-xyRes") && library_value_name(c, "precision")) /* ogr2ogr's name for it */
        word = "-precision";
    const flag *f = flag_find(c, word);
    if (f && f->kind == FLAG_SWITCH) {
        *(bool *)((char *)a + f->offset) = true;
        return 1;
    }
    const char *value_name = f ? f->value_name : library_value_name(c, word + 1);
    if (!value_name)
        return unknown_refuse(word, c, m);
    if (!*value_name) {
        const char *cause = c->option_set(r, word + 1, "true");
        a->library_options = CSLSetNameValue(a->library_options, word + 1, "true");
        if (strcmp(word, "-independent") == 0)
            a->source.precision = CSLSetNameValue(a->source.precision, word + 1, "true");
        return cause ? messages_fail(m, "%s", cause) : 1;
    }
    if (!value)
        return messages_fail(m, "%s needs a value", word);
    if (f) {
        int used = flag_set(f, a, words + 1, m);
        return used ? 1 + used : 0;
    }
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
    if (!o->clip && (o->clip_layer || o->clip_where || o->clip_sql))
        return messages_fail(m, "-clipsrclayer, -clipsrcwhere and -clipsrcsql need -clipsrc");
    if (o->clip && EQUAL(o->clip[0], "spat_extent") && !o->window)
        return messages_fail(m, "-clipsrc spat_extent needs -spat");
    return !o->dialect || o->sql || messages_fail(m, "-dialect needs -sql");
}

/* Whether a value of -nlt would turn arcs into chords, which nothing has certified. */
static bool type_is_linear(const char *name)
{
    name += STARTS_WITH_CI(name, "MULTI") ? strlen("MULTI") : 0;
    return EQUAL(name, "CONVERT_TO_LINEAR") || STARTS_WITH_CI(name, "LINESTRING") ||
           STARTS_WITH_CI(name, "POLYGON");
}

static bool arguments_check_writing(const destination_options *o, messages *m)
{
    if (o->append && o->overwrite)
        return messages_fail(m, "-append does not go with -overwrite");
    if (o->preserves_fids && o->explodes)
        return messages_fail(m, "-preserve_fid does not go with -explodecollections");
    if (o->group_size && !text_is_count(o->group_size) && !EQUAL(o->group_size, "unlimited"))
        return messages_fail(m, "-gt takes a whole number or unlimited, not '%s'", o->group_size);
    for (char **type = o->geometry_types; o->has_arcs && type && *type; type++) {
        if (type_is_linear(*type))
            return messages_fail(m, "-nlt %s has no arcs: use -as densified", *type);
    }
    char **words = layer_options_of_user(o);
    bool ok = !words || translate_check(words, m);
    CSLDestroy(words);
    return ok;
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
    a->source.checks_validity =
        a->problems || a->source.makes_valid || (a->preview && validity_is_available());
    a->destination.update |= a->destination.append;
    m->skips_failures = a->destination.skips_failures;
    return arguments_check_pairs(&a->source, m) && arguments_check_writing(&a->destination, m) &&
           splines_check_name(a->splines, m) && preview_check_name(a->preview, m) &&
           (!a->zoom_range || zooms_parse(&a->zooms, a->zoom_range, a->library_options, &a->source,
                                          &a->destination, m));
}

void arguments_free(arguments *a)
{
    zooms_free(&a->zooms);
    CSLDestroy(a->source.layer_names);
    CSLDestroy(a->source.open_options);
    CSLDestroy(a->source.window);
    CSLDestroy(a->source.clip);
    CSLDestroy(a->destination.geometry_types);
    CSLDestroy(a->source.barriers);
    CSLDestroy(a->source.precision);
    CSLDestroy(a->library_options);
    CSLDestroy(a->destination.dataset_options);
    CSLDestroy(a->destination.layer_options);
}
