#include "io/input/source_files.h"

#include "io/filesystem/path.h"
#include "io/filesystem/sidecars.h"
#include "io/format.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ctype.h>
#include <string.h>

/* Adds the first file met on the way along `text`, which may go on into an archive. */
static char **files_add_leading(char **files, const char *text)
{
    char *path = CPLStrdup(text);
    for (size_t end = 0; text[end]; end++) {
        if (!strchr("/:},\"", text[end + 1])) /* finds the terminator too */
            continue;
        path[end + 1] = '\0';
        if (path_exists(path) && !path_is_folder(path)) {
            files = sidecars_add(files, path);
            break;
        }
        path[end + 1] = text[end + 1];
    }
    CPLFree(path);
    return files;
}

/* A name such as /vsizip/a.zip/b.shp or GPKG:a.gpkg:b has the name of a file inside it. */
static char **files_add(char **files, const char *name)
{
    if (path_exists(name))
        return sidecars_add(files, name);
    if (STARTS_WITH(name, "/vsistdin"))
        return CSLAddString(files, "/dev/stdin");
    for (const char *c = name; *c; c++) {
        const char *before = STARTS_WITH(c, "/vsi") ? strchr(c + 1, '/') : NULL;
        if (!before && strchr(":{,\"", *c))
            before = c;
        if (before)
            files = files_add_leading(files, before + 1);
    }
    return files;
}

static bool letter_is_of_name(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_';
}

static bool text_has_word(const char *text, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = text; *at; at++) {
        if (EQUALN(at, word, length) && !letter_is_of_name(at[length]) &&
            (at == text || !letter_is_of_name(at[-1])))
            return true;
    }
    return false;
}

/* A statement may read any layer that it mentions. */
static bool statement_mentions(const source *s, const char *name)
{
    return s->statement && text_has_word(s->statement, name);
}

/* Of a folder with a file for each layer, only the layers being read are the source. */
static char **files_of_folder(const source *s)
{
    char **files = NULL, **names = path_list(s->name);
    for (char **name = names; name && *name; name++) {
        bool is_read = statement_mentions(s, CPLGetBasename(*name));
        for (int i = 0; i < s->layer_count; i++)
            is_read = is_read || EQUAL(CPLGetBasename(*name), s->layers[i].name);
        if (is_read)
            files = CSLAddString(files, CPLFormFilename(s->name, *name, NULL));
    }
    CSLDestroy(names);
    return files;
}

static char **files_of_dataset(const source *s)
{
    if (path_is_folder(s->name) && (format_of_driver(s->driver).traits & FORMAT_FILE_PER_LAYER))
        return files_of_folder(s);
    char **files = files_add(NULL, s->name);
    char **listed = GDALGetFileList(s->dataset);
    for (char **name = listed; name && *name; name++)
        files = files_add(files, *name);
    CSLDestroy(listed);
    return files;
}

char **source_list_files(const source *s)
{
    char **files = files_of_dataset(s);
    return CSLCount(s->options.clip) == 1 ? files_add(files, s->options.clip[0]) : files;
}

bool source_owns_file(const source *input, const char *path)
{
    for (char **file = input->files; file && *file; file++) {
        if (path_is_same(*file, path))
            return true;
    }
    return false;
}

bool inputs_own_file(const source *s, const char *path)
{
    for (int i = 0; input_at(s, i); i++) {
        if (source_owns_file(input_at(s, i), path))
            return true;
    }
    return false;
}

const source *input_at(const source *s, int index)
{
    if (index == 0)
        return s;
    return index <= s->barrier_count ? &s->barriers[index - 1] : NULL;
}

bool source_may_read_layer(const source *s, const char *name)
{
    for (int i = 0; i < s->layer_count; i++) {
        if (layer_names_clash(s->layers[i].name, name))
            return true;
    }
    return statement_mentions(s, name);
}
