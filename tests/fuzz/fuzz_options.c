/* A libFuzzer target for the option parser, of smoothing and of packing. */
#include "fit/method.h"
#include "fuzz.h"
#include "pipeline/options.h"
#include "toposmooth_pack.h"

#include <string.h>

static void check_line(const char *text)
{
    tsm_options options = tsm_options_default();
    unsigned char before[sizeof options], after[sizeof options];
    tsm_error error = {0};
    memcpy(before, &options, sizeof options);
    tsm_status status = tsm_options_parse(&options, text, &error);
    memcpy(after, &options, sizeof options);
    if (status != TSM_OK) {
        INSIST(status == TSM_ERROR_OPTION && *error.text);
        INSIST(memcmp(before, after, sizeof before) == 0);
        return;
    }
    INSIST(tsm_method_at(options.method) && options.max_angle > 0 && options.max_angle <= 90);
    INSIST(options.tolerance.value >= 0 && isfinite(options.tolerance.value));
    options.unit = 0.3048;
    status = tsm_options_resolve(&options, &error);
    INSIST(status == TSM_OK ? isfinite(options.tolerance.value) : *error.text != '\0');
}

/* The text as the value of each option, blanks and all. */
static void check_value(const char *text)
{
    tsm_job *job = tsm_job_new();
    tsm_pack *pack = tsm_pack_new();
    for (size_t i = 0; tsm_option_name(i); i++)
        INSIST(tsm_job_set_option(job, tsm_option_name(i), text) == TSM_OK ||
               strstr(tsm_job_error(job), tsm_option_name(i)));
    for (size_t i = 0; tsm_pack_option_name(i); i++)
        INSIST(tsm_pack_set_option(pack, tsm_pack_option_name(i), text) == TSM_OK ||
               strstr(tsm_pack_error(pack), tsm_pack_option_name(i)));
    INSIST(!strchr(tsm_job_error(job), '\n'));
    tsm_pack_free(pack);
    tsm_job_free(job);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = calloc(size + 1, 1);
    INSIST(text);
    memcpy(text, data, size);
    check_line(text);
    const char *equals = strrchr(text, '=');
    check_value(equals ? equals + 1 : text);
    free(text);
    return 0;
}
