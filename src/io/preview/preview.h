/* The page of -preview: input and result in one HTML file that needs nothing else. */
#ifndef IO_PREVIEW_PREVIEW_H
#define IO_PREVIEW_PREVIEW_H

#include "io/json.h"
#include "io/output/plain_file.h"
#include "io/store.h"

typedef struct preview_content {
    const source *source;
    store geometries;  /* of a finished job, with copies of its inputs and results */
    const char *title; /* the name of DST */
    void (*write_report)(json *j, const char *key, const void *run);
    const void *run;
} preview_content;

/* Whether the name, which may be NULL, is that of an HTML file. */
bool preview_check_name(const char *name, messages *m);

/* Writes and closes the staged file, while the source is open. Does nothing if it has no name. */
bool preview_write(const plain_file *f, const preview_content *content, messages *m);

/* The lines of the page before and after the data, up to NULL. The build makes them from page/. */
extern const char *const preview_page_start[], *const preview_page_end[];

#endif
