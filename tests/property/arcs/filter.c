/* usage: filter stroke|smooth TOLERANCE
 * Reads features as WKB, each after its size in 32 bits. Prints the bound on the deviation, then
 * a line for each feature: its paths as "x y z m ...;" once stroked, or its smoothed WKB in hex. */
#include "layer/layer.h"

#include <stdio.h>

static size_t read_feature(unsigned char *wkb, size_t capacity)
{
    uint32_t size;
    if (fread(&size, sizeof size, 1, stdin) != 1 || size > capacity)
        return 0;
    return fread(wkb, 1, size, stdin);
}

static void print_paths(const tsm_layer *layer)
{
    const tsm_vertices *v = &layer->vertices;
    for (size_t p = 0; p < layer->paths.count; p++) {
        tsm_path path = layer->paths.at[p];
        if (p == layer->features.at[path.feature].first_path)
            putchar('\n');
        for (uint32_t i = path.first; i < path.first + path.count; i++) {
            tsm_zm zm = v->zm.count ? v->zm.at[i] : (tsm_zm){0, 0};
            printf("%.17g %.17g %.17g %.17g ", v->points.at[i].x, v->points.at[i].y, zm.z, zm.m);
        }
        putchar(';');
    }
}

static tsm_status stroke(const char *tolerance, unsigned char *wkb, size_t capacity)
{
    tsm_layer layer = {0};
    tsm_error error = {0};
    tsm_progress progress;
    tsm_progress_init(&progress, NULL, NULL);
    tsm_status status = TSM_OK;
    double deviation = 0;
    for (size_t size; status == TSM_OK && (size = read_feature(wkb, capacity));)
        status = tsm_layer_read(&layer, wkb, size, &error);
    if (status == TSM_OK)
        status = tsm_layer_stroke(&layer, strtod(tolerance, NULL), &deviation, &progress, &error);
    printf("%.17g", deviation);
    print_paths(&layer);
    fputs(error.text, stderr);
    tsm_layer_free(&layer);
    return status;
}

static tsm_status smooth(const char *tolerance, unsigned char *wkb, size_t capacity)
{
    tsm_job *job = tsm_job_new();
    tsm_status status = tsm_job_set_option(job, "tolerance", tolerance);
    size_t count = 0, size;
    for (; status == TSM_OK && (size = read_feature(wkb, capacity)); count++)
        status = tsm_job_add(job, wkb, size);
    if (status == TSM_OK)
        status = tsm_job_run(job);
    printf("%.17g %.17g", tsm_job_figure(job, "max_deviation"),
           tsm_job_figure(job, "unsmoothed_share"));
    for (size_t i = 0; status == TSM_OK && i < count; i++) {
        const unsigned char *result;
        status = tsm_job_result(job, i, &result, &size);
        putchar('\n');
        for (size_t j = 0; j < size; j++)
            printf("%02x", result[j]);
    }
    fputs(tsm_job_error(job), stderr);
    tsm_job_free(job);
    return status;
}

int main(int argc, char **argv)
{
    static unsigned char wkb[1 << 20];
    if (argc != 3)
        return TSM_ERROR_USAGE;
    return (int)(strcmp(argv[1], "stroke") == 0 ? stroke : smooth)(argv[2], wkb, sizeof wkb);
}
