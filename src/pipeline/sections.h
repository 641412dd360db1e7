/* An edge's plan: which segments keep their input vertices, and a curve for each stretch between.
 * Nearly always nothing is kept, and there is one section. */
#ifndef TSM_SECTIONS_H
#define TSM_SECTIONS_H

#include "certify/certify.h"
#include "fit/method.h"

typedef struct {
    tsm_stretch stretch;
    void *fitter; /* NULL until it is first fitted */
    tsm_curve curve;
    size_t first_chord, chords;  /* in the latest trace */
    TSM_ARRAY(tsm_match) faults; /* to mend in the next fit */
    unsigned attempts;           /* fits of this section */
    unsigned generation;         /* sections that were given up before it, in its place */
    bool has_fillets;            /* the method has given up, and the curve is fit/fillets.h's */
} tsm_section;

/* A stretch of the edge that gets one curve. */
typedef TSM_ARRAY(tsm_section) tsm_sections;

typedef struct {
    const tsm_zone *zone;
    const tsm_method *method;
    bool *is_kept; /* for each segment */
    bool has_new_kept;
    uint32_t start; /* the vertex where the first lap starts; 0 but on a ring that keeps some */
    tsm_sections sections;
} tsm_plan;

/* Starts a plan in which only the segments that the zone pinches are kept. False when memory is
 * short. */
bool tsm_plan_start(tsm_plan *plan, const tsm_zone *zone, const tsm_method *method);

/* The section's segment at a position. */
uint32_t tsm_section_segment(const tsm_section *section, double position);

/* Keeps the segment at a position of the section, and in later generations those around it that
 * have not been moved. */
void tsm_plan_keep(tsm_plan *plan, const tsm_section *section, double position);

/* Drops the section's curve and fitter, to start again with fillets. */
void tsm_plan_turn_to_fillets(const tsm_plan *plan, tsm_section *section);

/* Replaces each section that has newly kept segments by unfitted ones for what is left of it. */
bool tsm_plan_revise(tsm_plan *plan);

/* Notes where the section is in a new trace, which has taken in all changes to its curve. */
void tsm_section_note_shaped(tsm_section *section, size_t first_chord, size_t chords);

/* Hands each fault of a trace of the plan to its section. A fault on a kept segment is dropped: the
 * chord that it touches has one of its own. */
bool tsm_plan_place_faults(tsm_plan *plan, const tsm_trace *trace, const tsm_fault_list *faults);

/* Frees the sections with their fitters and curves. */
void tsm_plan_free(tsm_plan *plan);

#endif
