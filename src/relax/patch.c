/* Cutting a patch out of the sheet, and putting it back. */
#include "relax/patch.h"

/* In tolerances: the side of a block, and how far from a border the next pass moves things. A
 * change can be felt across a block in the first pass, and two thirds of one farther in each of the
 * others: about 660 tolerances on the diagonal. */
#define BLOCK 200.0
#define SEAM 8.0

/* The longest step between two samples that may move in a later pass. */
#define LONGEST_AT_SEAM 3.0

/* How far from a sample other linework can matter: half such a step, and what both have moved. */
#define AROUND 5.0

/* An edge whose tolerance is under this share of the level has been smoothed, and stays. */
#define LEAST_SHARE 0.25

/* The grids begin at these shares of a block, and so have no border on a round coordinate. */
static const double SHIFTS[TSM_PASSES] = {0.4142, 0.7475, 0.0809};

void tsm_sheet_set_level(tsm_sheet *sheet, double level)
{
    /* An edge with a tolerance of its own may have only half the level. */
    double side = sheet->how->has_own_tolerances ? BLOCK / 2 : BLOCK;
    sheet->level = level;
    sheet->block_side = side * level / tsm_globe_longest_unit(&sheet->how->globe);
}

/* So many tolerances in the units of x and y, at a box's latitude. */
static tsm_point in_units(const tsm_sheet *sheet, tsm_box box, double tolerances)
{
    double latitude = tsm_max(fabs(box.low.y), fabs(box.high.y)),
           length = tolerances * sheet->level;
    tsm_point metres = tsm_globe_metres(&sheet->how->globe, latitude);
    return (tsm_point){length / tsm_max(metres.x, 0.01 * metres.y), length / metres.y};
}

static tsm_box grown(tsm_box box, tsm_point by)
{
    return (tsm_box){tsm_sub(box.low, by), tsm_add(box.high, by)};
}

static tsm_point cell_at(double side, tsm_point point, int pass)
{
    return (tsm_point){floor(point.x / side - SHIFTS[pass]), floor(point.y / side - SHIFTS[pass])};
}

tsm_block tsm_block_at(const tsm_sheet *sheet, tsm_point point, int pass)
{
    return (tsm_block){cell_at(sheet->block_side, point, pass), pass};
}

bool tsm_pass_moves(const tsm_sheet *sheet, int pass, tsm_box box)
{
    if (pass == 0)
        return true;
    double side = sheet->block_side;
    box = grown(box, in_units(sheet, box, SEAM * (1 + 0.5 * (pass - 1))));
    for (int earlier = 0; earlier < pass && earlier < TSM_PASSES; earlier++)
        if (tsm_same(cell_at(side, box.low, earlier), cell_at(side, box.high, earlier)))
            return false;
    return true;
}

static tsm_box box_of_block(const tsm_sheet *sheet, tsm_block block)
{
    double side = sheet->block_side, shift = SHIFTS[block.pass];
    tsm_box range = sheet->how->range;
    return (tsm_box){{tsm_max((block.cell.x + shift) * side, range.low.x),
                      tsm_max((block.cell.y + shift) * side, range.low.y)},
                     {tsm_min((block.cell.x + 1 + shift) * side, range.high.x),
                      tsm_min((block.cell.y + 1 + shift) * side, range.high.y)}};
}

static uint32_t sample_of(const tsm_sheet *sheet, const tsm_patch_line *line, int64_t step)
{
    return tsm_sheet_sample(sheet, line->edge, line->first + line->direction * step);
}

static bool is_gone(const tsm_sheet *sheet, const tsm_patch_line *line, int64_t step)
{
    return sheet->samples.flags[sample_of(sheet, line, step)] & TSM_SAMPLE_GONE;
}

static bool matters(const tsm_sheet *sheet, tsm_box box, tsm_box around, int pass)
{
    return tsm_boxes_meet(box, around) &&
           (pass == 0 || tsm_pass_moves(sheet, pass, grown(box, in_units(sheet, box, AROUND))));
}

/* Adds a line for each stretch of the leaf's segments that matters in the box. */
static bool add_leaf(tsm_patch *patch, const tsm_leaf *leaf, tsm_box around, int pass)
{
    const tsm_sheet *sheet = patch->sheet;
    const tsm_point *p = sheet->graph->points;
    uint32_t start = tsm_sheet_first(sheet, leaf->line);
    bool goes_on = false;
    for (uint32_t i = leaf->first; i < leaf->end; i++) {
        bool is_added = matters(sheet, tsm_box_of(p[i], p[i + 1]), around, pass);
        tsm_patch_line line = {
            .edge = leaf->line, .first = sheet->first_sample[i] - start, .direction = 1};
        if (is_added && !goes_on && !TSM_PUSH(patch->lines, line))
            return false;
        if (is_added)
            patch->lines.at[patch->lines.count - 1].steps +=
                sheet->first_sample[i + 1] - sheet->first_sample[i];
        goes_on = is_added;
    }
    return true;
}

static int compare_by_edge(const void *left, const void *right)
{
    const tsm_patch_line *a = left, *b = right;
    return a->edge != b->edge ? tsm_compare_numbers(a->edge, b->edge)
                              : tsm_compare_numbers((double)a->first, (double)b->first);
}

static int64_t last_of(const tsm_patch_line *line)
{
    return line->first + line->steps;
}

/* Makes the lines of one edge end on samples that are left, and merges those that then meet.
 * Returns how many there are, from `merged` on. */
static size_t merge_edge(const tsm_sheet *sheet, const tsm_patch_line *lines, size_t count,
                         tsm_patch_line *merged)
{
    tsm_patch_line *last = NULL;
    for (size_t i = 0; i < count; i++) {
        tsm_patch_line line = lines[i];
        for (; (!last || line.first > last_of(last)) && is_gone(sheet, &line, 0); line.first--)
            line.steps++;
        if (!last || line.first > last_of(last))
            *(last = last ? last + 1 : merged) = line;
        else if (last_of(&line) > last_of(last))
            last->steps = (uint32_t)(last_of(&line) - last->first);
        while (is_gone(sheet, last, last->steps))
            last->steps++;
    }
    int64_t lap = tsm_sheet_steps(sheet, merged->edge);
    if (!last || sheet->graph->edges[merged->edge].kind != TSM_EDGE_RING ||
        last_of(last) - lap < merged->first)
        return last ? (size_t)(last - merged) + 1 : 0;
    if (last == merged) {
        merged->steps = (uint32_t)lap;
        return 1;
    }
    merged->steps = (uint32_t)(last_of(merged) - (last->first - lap));
    merged->first = last->first - lap;
    return (size_t)(last - merged);
}

typedef struct {
    tsm_point first, second;
    tsm_patch_line line;
} placed_line;

static int compare_by_place(const void *left, const void *right)
{
    const placed_line *a = left, *b = right;
    int order = tsm_compare(a->first, b->first);
    return order ? order : tsm_compare(a->second, b->second);
}

/* Lets each line start at its lesser end, and sorts them by their starts. */
static bool order_lines(tsm_patch *patch)
{
    const tsm_sheet *sheet = patch->sheet;
    const tsm_point *inputs = sheet->inputs.at;
    placed_line *placed = tsm_alloc(patch->lines.count, sizeof *placed);
    if (!placed)
        return false;
    for (size_t i = 0; i < patch->lines.count; i++) {
        tsm_patch_line line = patch->lines.at[i];
        if (tsm_compare(inputs[sample_of(sheet, &line, 0)],
                        inputs[sample_of(sheet, &line, line.steps)]) > 0) {
            line.first += line.steps;
            line.direction = -1;
        }
        placed[i] = (placed_line){inputs[sample_of(sheet, &line, 0)],
                                  inputs[sample_of(sheet, &line, 1)], line};
    }
    tsm_sort_short(placed, patch->lines.count, sizeof *placed, compare_by_place);
    for (size_t i = 0; i < patch->lines.count; i++)
        patch->lines.at[i] = placed[i].line;
    free(placed);
    return true;
}

static bool find_lines(tsm_patch *patch, int pass)
{
    const tsm_sheet *sheet = patch->sheet;
    tsm_box around = grown(patch->box, in_units(sheet, patch->box, AROUND));
    tsm_search search;
    tsm_search_start(&search, &sheet->graph->index, around, DBL_MIN, TSM_NO_LINE);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        if (matters(sheet, leaf->box, around, pass) && !add_leaf(patch, leaf, around, pass))
            return false;
    TSM_SORT(patch->lines, compare_by_edge);
    tsm_patch_line *lines = patch->lines.at;
    size_t count = 0;
    for (size_t first = 0, next = 0; first < patch->lines.count; first = next) {
        while (next < patch->lines.count && lines[next].edge == lines[first].edge)
            next++;
        count += merge_edge(sheet, lines + first, next - first, lines + count);
    }
    patch->lines.count = count;
    return order_lines(patch);
}

/* Whether the segment from a vertex may move: it lies in the block, and the patch has all that it
 * could touch. In a later pass, that is only what is near the seams. */
static bool may_move(const tsm_patch *patch, uint32_t vertex, int pass)
{
    const tsm_point *p = patch->points.at + vertex, *inputs = patch->inputs.at;
    const tsm_vertex *ends = patch->vertices.at + vertex;
    bool may = tsm_patch_line_at(patch, vertex)->tolerance > LEAST_SHARE * patch->sheet->level &&
               tsm_box_depth(patch->box, p[0]) > 0 && tsm_box_depth(patch->box, p[1]) > 0;
    for (uint32_t i = ends[0].input; may && pass > 0 && i <= ends[1].input; i++)
        may = tsm_pass_moves(patch->sheet, pass, (tsm_box){inputs[i], inputs[i]}) &&
              (i == ends[0].input ||
               tsm_patch_length(patch, vertex, tsm_sub(inputs[i], inputs[i - 1])) <=
                   LONGEST_AT_SEAM * patch->sheet->level);
    return may;
}

static bool copy_line(tsm_patch *patch, uint32_t number, int pass)
{
    const tsm_sheet *sheet = patch->sheet;
    tsm_patch_line *line = &patch->lines.at[number];
    uint32_t first = (uint32_t)patch->points.count;
    line->tolerance = tsm_min(tsm_sheet_tolerance(sheet, line->edge), sheet->level);
    for (uint32_t step = 0; step <= line->steps; step++) {
        uint32_t sample = sample_of(sheet, line, step);
        tsm_point point = sheet->samples.points[sample];
        tsm_vertex vertex = {(uint32_t)patch->inputs.count, number,
                             .flags = sheet->samples.flags[sample]};
        if (!TSM_PUSH(patch->inputs, sheet->inputs.at[sample]) ||
            tsm_progress_step(sheet->progress, patch->inputs.count) != TSM_OK)
            return false;
        if (vertex.flags & TSM_SAMPLE_GONE)
            continue;
        vertex.metres = tsm_globe_metres(&sheet->how->globe, point.y);
        if (!TSM_PUSH(patch->points, point) || !TSM_PUSH(patch->vertices, vertex))
            return false;
    }
    for (uint32_t v = first; v + 1 < patch->points.count; v++) {
        uint8_t flags = may_move(patch, v, pass) ? 0 : TSM_SAMPLE_FIXED;
        patch->vertices.at[v].flags |= flags;
        patch->vertices.at[v + 1].flags |= flags;
    }
    return TSM_PUSH(patch->starts, (uint32_t)patch->points.count);
}

bool tsm_patch_cut(tsm_patch *patch, const tsm_sheet *sheet, tsm_block block)
{
    patch->sheet = sheet;
    patch->lines.count = patch->starts.count = patch->points.count = patch->vertices.count = 0;
    patch->inputs.count = patch->strokes.routes.count = patch->strokes.entries.count = 0;
    patch->faces.routes.count = patch->faces.entries.count = 0;
    patch->box = box_of_block(sheet, block);
    bool is_cut = find_lines(patch, block.pass) && TSM_PUSH(patch->starts, 0);
    for (uint32_t i = 0; is_cut && i < patch->lines.count; i++)
        is_cut = copy_line(patch, i, block.pass);
    return is_cut && tsm_patch_join(patch);
}

void tsm_patch_store(const tsm_patch *patch, tsm_samples samples)
{
    const tsm_vertex *vertices = patch->vertices.at;
    for (uint32_t v = 0; v < patch->vertices.count; v++) {
        const tsm_patch_line *line = &patch->lines.at[vertices[v].line];
        uint32_t first = patch->starts.at[vertices[v].line], start = vertices[first].input;
        uint32_t sample = sample_of(patch->sheet, line, vertices[v].input - start);
        if (!(vertices[v].flags & TSM_SAMPLE_FIXED)) {
            samples.points[sample] = patch->points.at[v];
            samples.flags[sample] |= vertices[v].flags & TSM_SAMPLE_DONE;
        }
        for (uint32_t input = vertices[v - (v > first)].input + 1; input < vertices[v].input;
             input++)
            if (!is_gone(patch->sheet, line, input - start))
                samples.flags[sample_of(patch->sheet, line, input - start)] |= TSM_SAMPLE_GONE;
    }
}

void tsm_patch_free(tsm_patch *patch)
{
    free(patch->lines.at);
    free(patch->starts.at);
    free(patch->points.at);
    free(patch->vertices.at);
    free(patch->inputs.at);
    free(patch->strokes.routes.at);
    free(patch->strokes.entries.at);
    free(patch->faces.routes.at);
    free(patch->faces.entries.at);
    *patch = (tsm_patch){0};
}
