/* A hidden folder beside the output, where its files are made before they move into place.
 *
 * The folder's name follows from the output's and it is locked while in use. So two runs cannot
 * write one output at once, and a run clears away what a killed one left. */
#ifndef IO_FILESYSTEM_STAGING_H
#define IO_FILESYSTEM_STAGING_H

#include "io/messages.h"

typedef struct staging {
    char *root;  /* NULL unless open */
    char *fresh; /* the folder to write in */
    int lock;
} staging;

/* Opens the staging place in `folder` for the output called `name`. */
bool staging_open(staging *s, const char *folder, const char *name, messages *m);

/* Fails with errno set if the disk or the limit on file size may have cut the files short. */
bool staging_check_room(const staging *s);

/* Takes the `old` files (paths) away and moves the `fresh` ones (paths) into `folder`, or leaves
 * all as it was. The first of each list is the one that makes the dataset visible: it goes first
 * and comes last, so that no reader meets a mixture. */
bool staging_publish(const staging *s, const char *folder, CSLConstList fresh, CSLConstList old,
                     messages *m);

/* Deletes the staged files. It may be called while another thread is writing them. */
void staging_discard(const staging *s);

/* Deletes the staged files and frees `s`, which need not be open. */
void staging_close(staging *s);

#endif
