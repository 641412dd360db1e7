#include "pipeline/sections.h"

/* A kept stretch makes fixed ends, and those can fail in turn. After a few generations the stretch
 * doubles each time, so that a long hopeless one is not taken a segment at a time. */
enum { PATIENT_GENERATIONS = 3, MOST_DOUBLINGS = 30 };

static bool *kept_flag(const tsm_plan *plan, uint32_t segment)
{
    return &plan->is_kept[tsm_zone_wrap(plan->zone, segment)];
}

static void free_section(const tsm_plan *plan, tsm_section *section)
{
    if (section->fitter)
        plan->method->free(section->fitter);
    section->fitter = NULL;
    tsm_curve_free(&section->curve);
    free(section->faults.at);
    section->faults.at = NULL;
}

bool tsm_plan_start(tsm_plan *plan, const tsm_zone *zone, const tsm_method *method)
{
    *plan = (tsm_plan){.zone = zone, .method = method};
    plan->is_kept = tsm_alloc(zone->segments, sizeof *plan->is_kept);
    tsm_section whole = {.stretch = {0, zone->segments, zone->is_ring}};
    if (!plan->is_kept || !TSM_PUSH(plan->sections, whole))
        return false;
    for (uint32_t i = 0; i < zone->segments; i++) {
        plan->is_kept[i] = tsm_zone_is_pinched(zone, i);
        plan->has_new_kept |= plan->is_kept[i];
    }
    return tsm_plan_revise(plan);
}

static double last_segment(tsm_stretch s)
{
    return s.periodic ? 2.0 * s.to - 1 : s.to - 1;
}

uint32_t tsm_section_segment(const tsm_section *section, double position)
{
    return (uint32_t)tsm_clamp(position, section->stretch.from, last_segment(section->stretch));
}

void tsm_plan_keep(tsm_plan *plan, const tsm_section *section, double position)
{
    tsm_stretch s = section->stretch;
    double around = 0;
    if (section->generation > PATIENT_GENERATIONS)
        around = ldexp(1, (int)tsm_min(section->generation - PATIENT_GENERATIONS, MOST_DOUBLINGS));
    uint32_t here = tsm_section_segment(section, position);
    if (*kept_flag(plan, here))
        return;
    uint32_t end = (uint32_t)tsm_min(here + around, last_segment(s));
    for (uint32_t i = (uint32_t)tsm_max(here - around, s.from); i <= end; i++)
        *kept_flag(plan, i) |= i == here || !tsm_is_moved(plan->zone, i);
    plan->has_new_kept = true;
}

void tsm_plan_turn_to_fillets(const tsm_plan *plan, tsm_section *section)
{
    free_section(plan, section);
    *section = (tsm_section){
        .stretch = section->stretch, .generation = section->generation, .has_fillets = true};
}

/* The first kept segment from `from` on, or `to` if there is none before that. */
static uint32_t first_kept(const tsm_plan *plan, uint32_t from, uint32_t to)
{
    while (from < to && !*kept_flag(plan, from))
        from++;
    return from;
}

/* Adds a section for each stretch of the old one that is not kept. A single segment between fixed
 * ends has nothing to smooth, and counts as kept if it is the input. */
static bool add_remains(tsm_plan *plan, const tsm_section *old, tsm_sections *revised)
{
    tsm_stretch s = old->stretch;
    if (s.periodic) {
        /* Start where kept segments start, so that no run of them is cut by the seam. */
        plan->start = first_kept(plan, 0, s.to);
        for (uint32_t i = s.to; plan->is_kept[0] && i > 1 && plan->is_kept[i - 1]; i--)
            plan->start = i - 1;
        s = (tsm_stretch){plan->start, plan->start + s.to, false};
    }
    for (uint32_t from = s.from; from < s.to; from++) {
        uint32_t to = first_kept(plan, from, s.to);
        tsm_section rest = {.stretch = {from, to, false}, .generation = old->generation + 1};
        if (to == from + 1 && !tsm_is_moved(plan->zone, from))
            *kept_flag(plan, from) = true;
        else if (to > from && !TSM_PUSH(*revised, rest))
            return false;
        from = to;
    }
    return true;
}

/* A segment of the input is kept whole, however the projection has cut it. */
static void keep_whole_segments(tsm_plan *plan)
{
    const tsm_zone *zone = plan->zone;
    for (uint32_t i = 1; i < zone->segments; i++)
        plan->is_kept[i] |= plan->is_kept[i - 1] && tsm_zone_is_strip_crossing(zone, i);
    for (uint32_t i = zone->segments - 1; i > 0; i--)
        plan->is_kept[i - 1] |= plan->is_kept[i] && tsm_zone_is_strip_crossing(zone, i);
}

bool tsm_plan_revise(tsm_plan *plan)
{
    if (!plan->has_new_kept)
        return true;
    plan->has_new_kept = false;
    if (plan->zone->projection)
        keep_whole_segments(plan);
    tsm_sections revised = {0};
    bool ok = true;
    for (size_t i = 0; i < plan->sections.count; i++) {
        tsm_section *old = &plan->sections.at[i];
        bool is_whole = first_kept(plan, old->stretch.from, old->stretch.to) == old->stretch.to;
        ok = ok && (is_whole ? TSM_PUSH(revised, *old) : add_remains(plan, old, &revised));
        if (!is_whole || !ok)
            free_section(plan, old);
    }
    free(plan->sections.at);
    plan->sections = revised;
    return ok;
}

void tsm_section_note_shaped(tsm_section *section, size_t first_chord, size_t chords)
{
    section->first_chord = first_chord;
    section->chords = chords;
    for (size_t i = 0; i < section->curve.notes.count; i++)
        section->curve.notes.at[i].changed = false;
}

bool tsm_plan_place_faults(tsm_plan *plan, const tsm_trace *trace, const tsm_fault_list *faults)
{
    tsm_section *section = plan->sections.at;
    for (size_t i = 0; i < faults->count; i++) {
        tsm_fault fault = faults->at[i];
        const tsm_mark *mark = &trace->marks.at[fault.chord];
        if (mark->is_kept)
            continue;
        while (!section->stretch.periodic && mark->position > section->stretch.to)
            section++;
        bool is_last = mark[1].is_kept || fault.chord + 2 == trace->marks.count;
        double t =
            is_last ? section->curve.matching.at[section->curve.matching.count - 1].t : mark[1].t;
        tsm_match place = {mark->t + fault.share * (t - mark->t),
                           mark->position + fault.share * (mark[1].position - mark->position)};
        if (!TSM_PUSH(section->faults, place))
            return false;
    }
    return true;
}

void tsm_plan_free(tsm_plan *plan)
{
    for (size_t i = 0; i < plan->sections.count; i++)
        free_section(plan, &plan->sections.at[i]);
    free(plan->sections.at);
    free(plan->is_kept);
    *plan = (tsm_plan){0};
}
