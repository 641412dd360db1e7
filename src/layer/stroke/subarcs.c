/* Cuts the elements into subarcs, and makes one chain of even chords for all that are the same. */
#include "layer/stroke/state.h"

#include "base/sort.h"

/* A subarc with what is needed to sort it. */
typedef struct {
    tsm_subarc *subarc;
    const tsm_element *element;
} entry;

static int compare_cuts(const void *left, const void *right)
{
    const tsm_cut *a = left, *b = right;
    if (a->element != b->element)
        return tsm_compare_numbers(a->element, b->element);
    int order = tsm_compare_numbers(a->position, b->position);
    return order ? order : tsm_compare(a->at, b->at);
}

static bool add_subarc(tsm_stroker *s, tsm_cut a, tsm_cut b)
{
    if (tsm_compare(a.at, b.at) > 0)
        return add_subarc(s, b, a);
    tsm_subarc subarc = {a.element, (uint32_t)s->subarcs.count, 0, 0, a.position, b.position, a.at,
                         b.at};
    return tsm_same(a.at, b.at) || TSM_PUSH(s->subarcs, subarc);
}

static bool cut_elements(tsm_stroker *s)
{
    if (!TSM_SORT_CANCELLABLE(s->cuts, compare_cuts, s->progress))
        return false;
    size_t next = 0;
    for (uint32_t i = 0; i < s->elements.count; i++) {
        const tsm_element *element = &s->elements.at[i];
        tsm_cut last = {i, 0, element->arc.start};
        size_t first = next;
        for (; next < s->cuts.count && s->cuts.at[next].element == i; last = s->cuts.at[next++])
            if (!add_subarc(s, last, s->cuts.at[next]))
                return false;
        if ((element->given_arc || next > first) &&
            !add_subarc(s, last, (tsm_cut){i, element->arc.length, element->arc.end}))
            return false;
    }
    return true;
}

static int compare_ends(const tsm_subarc *a, const tsm_subarc *b)
{
    int order = tsm_compare(a->start, b->start);
    return order ? order : tsm_compare(a->finish, b->finish);
}

/* Among subarcs with the same ends, that with the least tolerance comes first, and then that of the
 * best determined arc. */
static int compare_entries(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    int order = compare_ends(a->subarc, b->subarc);
    order = order ? order : tsm_compare_numbers(a->element->tolerance, b->element->tolerance);
    order = order ? order : tsm_compare_numbers(a->element->epsilon, b->element->epsilon);
    return order ? order : tsm_element_compare(a->element, b->element);
}

/* Whether two subarcs with the same ends are the same within rounding. They are farthest apart in
 * the middle. */
static bool are_alike(const tsm_stroker *s, entry a, entry b)
{
    return tsm_distance(tsm_subarc_vertex(s, a.subarc, 0.5).at,
                        tsm_subarc_vertex(s, b.subarc, 0.5).at) <=
           2 * (a.element->epsilon + b.element->epsilon);
}

static tsm_status make_chain(tsm_stroker *s, entry e)
{
    double chords = tsm_element_chords(e.element, e.subarc->to - e.subarc->from);
    if (!TSM_RESERVE(s->chains, s->chains.count + (size_t)chords + 1))
        return TSM_ERROR_MEMORY;
    e.subarc->first = (uint32_t)s->chains.count;
    s->chains.at[s->chains.count++] = (tsm_chain_vertex){e.subarc->start, 0};
    for (uint32_t i = 1; i < chords; i++)
        s->chains.at[s->chains.count++] = tsm_subarc_vertex(s, e.subarc, i / chords);
    s->chains.at[s->chains.count++] = (tsm_chain_vertex){e.subarc->finish, 1};
    e.subarc->end = (uint32_t)s->chains.count;
    return tsm_stroke_check_count(s, (double)s->chains.count);
}

/* Gives each subarc a leader, and each leader a chain. The leaders found so far are moved to the
 * front of the entries with the same ends. */
static tsm_status make_chains(tsm_stroker *s, entry *entries)
{
    tsm_status status = TSM_OK;
    size_t first = 0, end = 0;
    for (size_t i = 0; i < s->subarcs.count && status == TSM_OK; i++) {
        entry e = entries[i];
        if (compare_ends(entries[first].subarc, e.subarc) != 0)
            first = end = i;
        size_t like = first;
        while (like < end && !are_alike(s, entries[like], e))
            like++;
        if (like == end) {
            entries[end++] = e;
            status = make_chain(s, e);
        }
        e.subarc->leader = entries[like].subarc->leader;
        if (status == TSM_OK)
            status = tsm_progress_step(s->progress, i);
    }
    return status;
}

tsm_status tsm_stroke_make_subarcs(tsm_stroker *s)
{
    entry *entries = cut_elements(s) ? tsm_alloc(s->subarcs.count, sizeof *entries) : NULL;
    if (!entries)
        return TSM_ERROR_MEMORY;
    for (size_t i = 0; i < s->subarcs.count; i++)
        entries[i] = (entry){&s->subarcs.at[i], &s->elements.at[s->subarcs.at[i].element]};
    bool ok = tsm_sort(entries, s->subarcs.count, sizeof *entries, compare_entries, s->progress);
    tsm_status status = ok ? make_chains(s, entries) : TSM_ERROR_MEMORY;
    free(entries);
    return status;
}
