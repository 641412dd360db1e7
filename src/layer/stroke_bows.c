/* Pieces into bows at their cuts, and one chain of even chords for all bows that are the same. */
#include "layer/stroke.h"

#include "base/sort.h"

/* A bow with what is needed to sort it. */
typedef struct {
    tsm_bow *bow;
    const tsm_input_arc *piece;
} entry;

static int compare_cuts(const void *left, const void *right)
{
    const tsm_cut *a = left, *b = right;
    if (a->piece != b->piece)
        return tsm_compare_numbers(a->piece, b->piece);
    int order = tsm_compare_numbers(a->position, b->position);
    return order ? order : tsm_compare(a->at, b->at);
}

static bool add_bow(tsm_stroker *s, tsm_cut a, tsm_cut b)
{
    if (tsm_compare(a.at, b.at) > 0)
        return add_bow(s, b, a);
    tsm_bow bow = {a.piece, (uint32_t)s->bows.count, 0, 0, a.position, b.position, a.at, b.at};
    return tsm_same(a.at, b.at) || TSM_PUSH(s->bows, bow);
}

static bool cut_pieces(tsm_stroker *s)
{
    if (!TSM_SORT_CANCELLABLE(s->cuts, compare_cuts, s->progress))
        return false;
    size_t next = 0;
    for (uint32_t i = 0; i < s->pieces.count; i++) {
        const tsm_input_arc *piece = &s->pieces.at[i];
        tsm_cut last = {i, 0, piece->arc.start};
        size_t first = next;
        for (; next < s->cuts.count && s->cuts.at[next].piece == i; last = s->cuts.at[next++])
            if (!add_bow(s, last, s->cuts.at[next]))
                return false;
        if ((piece->bulge || next > first) &&
            !add_bow(s, last, (tsm_cut){i, piece->arc.length, piece->arc.end}))
            return false;
    }
    return true;
}

static int compare_ends(const tsm_bow *a, const tsm_bow *b)
{
    int order = tsm_compare(a->start, b->start);
    return order ? order : tsm_compare(a->finish, b->finish);
}

/* Among bows with the same ends, that of the best determined arc comes first. */
static int compare_entries(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    int order = compare_ends(a->bow, b->bow);
    order = order ? order : tsm_compare_numbers(a->piece->slack, b->piece->slack);
    return order ? order : tsm_piece_compare(a->piece, b->piece);
}

/* Two arcs between the same ends are farthest apart in the middle. */
static bool are_alike(const tsm_stroker *s, entry a, entry b)
{
    return tsm_distance(tsm_bow_link(s, a.bow, 0.5).at, tsm_bow_link(s, b.bow, 0.5).at) <=
           2 * (a.piece->slack + b.piece->slack);
}

static tsm_status lay_chain(tsm_stroker *s, entry e)
{
    double chords = tsm_piece_chords(e.piece, e.bow->to - e.bow->from, s->tolerance);
    if (!TSM_RESERVE(s->links, s->links.count + (size_t)chords + 1))
        return TSM_ERROR_MEMORY;
    e.bow->first = (uint32_t)s->links.count;
    s->links.at[s->links.count++] = (tsm_link){e.bow->start, 0};
    for (uint32_t i = 1; i < chords; i++)
        s->links.at[s->links.count++] = tsm_bow_link(s, e.bow, i / chords);
    s->links.at[s->links.count++] = (tsm_link){e.bow->finish, 1};
    e.bow->end = (uint32_t)s->links.count;
    return tsm_stroke_afford(s, (double)s->links.count);
}

/* The leaders found so far are moved to the front of the entries with the same ends. */
static tsm_status lay_chains(tsm_stroker *s, entry *entries)
{
    tsm_status status = TSM_OK;
    size_t first = 0, end = 0;
    for (size_t i = 0; i < s->bows.count && status == TSM_OK; i++) {
        entry e = entries[i];
        if (compare_ends(entries[first].bow, e.bow) != 0)
            first = end = i;
        size_t like = first;
        while (like < end && !are_alike(s, entries[like], e))
            like++;
        if (like == end) {
            entries[end++] = e;
            status = lay_chain(s, e);
        }
        e.bow->leader = entries[like].bow->leader;
        if (status == TSM_OK)
            status = tsm_progress_step(s->progress, i);
    }
    return status;
}

tsm_status tsm_stroke_lay_bows(tsm_stroker *s)
{
    entry *entries = cut_pieces(s) ? tsm_alloc(s->bows.count, sizeof *entries) : NULL;
    if (!entries)
        return TSM_ERROR_MEMORY;
    for (size_t i = 0; i < s->bows.count; i++)
        entries[i] = (entry){&s->bows.at[i], &s->pieces.at[s->bows.at[i].piece]};
    bool ok = tsm_sort(entries, s->bows.count, sizeof *entries, compare_entries, s->progress);
    tsm_status status = ok ? lay_chains(s, entries) : TSM_ERROR_MEMORY;
    free(entries);
    return status;
}
