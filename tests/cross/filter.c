/* Smooths a layer with the shared library, on a system that has no command.
 *
 * usage: filter OUTPUT INPUT OPTIONS [lonlat]
 * Both files hold, for each feature, its size in four bytes and its WKB. The output ends with one
 * such record for each unsmoothed stretch. The figures are printed as lines of name and value.
 */
#include "toposmooth.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static bool read_features(tsm_job *job, const char *name, size_t *count)
{
    FILE *file = fopen(name, "rb");
    if (!file)
        return false;
    bool ok = true;
    for (uint32_t size; ok && fread(&size, sizeof size, 1, file) == 1; ++*count) {
        void *wkb = malloc(size);
        ok = wkb && fread(wkb, 1, size, file) == size && tsm_job_add(job, wkb, size) == TSM_OK;
        free(wkb);
    }
    return fclose(file) == 0 && ok;
}

static bool write_results(tsm_job *job, const char *name, size_t count)
{
    FILE *file = fopen(name, "wb");
    if (!file)
        return false;
    bool ok = true;
    for (size_t i = 0; ok && i < count + (size_t)tsm_job_figure(job, "unsmoothed_stretches"); i++) {
        const unsigned char *wkb;
        size_t size, feature;
        ok = (i < count ? tsm_job_result(job, i, &wkb, &size)
                        : tsm_job_unsmoothed(job, i - count, &feature, &wkb, &size)) == TSM_OK &&
             fwrite(&(uint32_t){(uint32_t)size}, sizeof(uint32_t), 1, file) == 1 &&
             fwrite(wkb, 1, size, file) == size;
    }
    return fclose(file) == 0 && ok;
}

int main(int argc, char **argv)
{
    tsm_job *job = tsm_job_new();
    size_t count = 0;
    bool ok = argc >= 4 && tsm_job_set_options(job, argv[3]) == TSM_OK &&
              (argc == 4 || tsm_job_set_ellipsoid(job, 6378137, 298.257223563, 1) == TSM_OK) &&
              read_features(job, argv[2], &count) && tsm_job_run(job) == TSM_OK &&
              write_results(job, argv[1], count);
    for (size_t i = 0; ok && tsm_figure_name(i); i++)
        printf("%s %.17g\n", tsm_figure_name(i), tsm_job_figure(job, tsm_figure_name(i)));
    if (!ok)
        fprintf(stderr, "failed: %s\n", tsm_job_error(job));
    tsm_job_free(job);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
