#include "io/translate.h"

#include <cpl_string.h>
#include <gdal_utils.h>

char **translate_add(char **words, const char *flag, const char *value)
{
    return value ? CSLAddString(CSLAddString(words, flag), value) : words;
}

char **translate_add_each(char **words, const char *flag, CSLConstList values)
{
    for (; values && *values; values++)
        words = translate_add(words, flag, *values);
    return words;
}

bool translate_check(char **words, messages *m)
{
    GDALVectorTranslateOptions *options = GDALVectorTranslateOptionsNew(words, NULL);
    bool ok = options && !messages_gdal_failed(m);
    GDALVectorTranslateOptionsFree(options);
    return ok || messages_fail(m, "cannot take the options");
}

bool translate_run(GDALDatasetH to, GDALDatasetH from, char **words, GDALProgressFunc progress,
                   void *data)
{
    GDALVectorTranslateOptions *options = GDALVectorTranslateOptionsNew(words, NULL);
    if (!options)
        return false;
    /* Batches would be read without a call of `progress` after each feature. */
    CPLSetThreadLocalConfigOption("OGR2OGR_USE_ARROW_API", "NO");
    if (progress)
        GDALVectorTranslateOptionsSetProgress(options, progress, data);
    bool ok = GDALVectorTranslate(NULL, to, 1, &from, options, NULL) != NULL;
    GDALVectorTranslateOptionsFree(options);
    return ok;
}
