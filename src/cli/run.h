/* One run of any command, and the steps that the commands share. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

#include "cli/arguments.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "io/output/output.h"
#include "io/output/problems.h"
#include "io/output/zones.h"
#include "io/splines/splines.h"
#include "io/store.h"

typedef struct run {
    const command *command;
    arguments arguments;
    messages messages;
    tsm_job *job; /* a command uses one of these three */
    tsm_pack *pack;
    tsm_unpack *unpack;
    source source;
    destination destination;
    extra_output zones, problems;
    plain_file splines, preview;
    copies inputs, results; /* of the job, if anything needs them again */
    report report;
    progress progress;
    outcome outcome;
} run;

/* Does the command's work, publishes it or takes it back, and tells the user. */
bool run_execute(run *r);

/* Plans the other outputs and makes the staging folders, once SRC is open and DST is planned. */
bool run_reserve(run *r);

/* Reads SRC and settles its CRS, while the bar fills up to `bar`. */
bool run_read(run *r, store geometries, double bar);

/* Times `write` as the last stage, and closes SRC. */
bool run_write(run *r, bool (*write)(run *r));

#endif
