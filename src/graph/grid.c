/* A sample of the corners gives the straight runs between them. Their two commonest directions are
 * the axes, and the length that divides nearly all runs along an axis is the cell's side. */
#include "graph/grid.h"

#include "base/sort.h"

enum {
    SAMPLED_VERTICES = 8192,
    LEAST_CORNERS = 6,   /* a rectangle is no sign of a raster */
    DIRECTIONS = 180,    /* bins of one degree */
    AXIS_SPREAD = 4,     /* bins to each side of an axis */
    LEAST_OPENING = 20,  /* bins between the two axes */
    LONGEST_TESTED = 24, /* cells in a run that is tested for being a whole number of them */
    MOST_CELLS = 1 << 24
};

/* A line goes straight on at a vertex where the tangent of its turn is less than this. */
#define STRAIGHT_SLOPE 0.1

/* How far from a whole number of cells a length may be, through the rounding of coordinates. */
#define NOISE 0.12

/* The shares of the runs that must lie along the axes, that must be whole numbers of cells there,
 * and that must be one cell long. The rest may be where the layer was clipped. */
#define LEAST_ON_AXES 0.6
#define LEAST_WHOLE 0.85
#define LEAST_SINGLE 0.1

/* Cells that seem to be longer than this many times their width are the even steps of a stair,
 * if at least this share of the runs across them are one cell long. */
#define MOST_ASPECT 4.5
#define SINGLE_IN_STAIR 0.8

/* The slack, in cells, is this many times what nine runs in ten stray from their axis, but no less
 * than the least and no more than twice the noise. */
#define SLACK_IN_STRAYS 4
#define LEAST_SLACK 1e-5

typedef struct {
    tsm_point at;
    tsm_point runs[2]; /* to the corner before and the corner after */
} corner;

typedef TSM_ARRAY(corner) corners;

/* ---- The sample ---- */

static uint64_t hash_point(tsm_point p)
{
    uint64_t bits[2];
    memcpy(bits, &p, sizeof bits);
    uint64_t hash = bits[0];
    for (int i = 0; i < 3; i++)
        hash = ((hash ^ hash >> 32) + (i == 1 ? bits[1] : 0)) * 0x9E3779B97F4A7C15U;
    return hash >> 32;
}

static bool has_free_lines(const tsm_layer *layer, const tsm_path *path)
{
    return path->kind != TSM_PATH_SPOT && !layer->features.at[path->feature].is_locked;
}

/* The vertex after this one, or the one before it. A closed path wraps round. */
static uint32_t neighbour(const tsm_path *path, uint32_t vertex, bool forwards)
{
    uint32_t next = forwards ? vertex + 1 : (vertex ? vertex : path->count - 1) - 1;
    return path->kind == TSM_PATH_CLOSED && next == path->count - 1 ? 0 : next;
}

/* Whether the path turns or ends at the vertex. */
static bool ends_run(const tsm_point *points, const tsm_path *path, uint32_t vertex)
{
    if (path->kind == TSM_PATH_OPEN && (vertex == 0 || vertex == path->count - 1))
        return true;
    tsm_point in = tsm_sub(points[vertex], points[neighbour(path, vertex, false)]);
    tsm_point out = tsm_sub(points[neighbour(path, vertex, true)], points[vertex]);
    return fabs(tsm_cross(in, out)) >= STRAIGHT_SLOPE * tsm_dot(in, out);
}

static corner corner_at(const tsm_point *points, const tsm_path *path, uint32_t vertex)
{
    corner c = {.at = points[vertex]};
    for (int side = 0; side < 2; side++) {
        uint32_t end = neighbour(path, vertex, side);
        while (!ends_run(points, path, end))
            end = neighbour(path, end, side);
        c.runs[side] = tsm_sub(points[end], c.at);
    }
    if (tsm_compare(c.runs[0], c.runs[1]) > 0)
        return (corner){c.at, {c.runs[1], c.runs[0]}};
    return c;
}

static int compare_corners(const void *left, const void *right)
{
    const corner *a = left, *b = right;
    int order = tsm_compare(a->at, b->at);
    for (int side = 0; side < 2 && !order; side++)
        order = tsm_compare(a->runs[side], b->runs[side]);
    return order;
}

/* Lists corners that are chosen by their coordinates alone, in the order of those. */
static bool sample_corners(corners *sample, const tsm_layer *layer, tsm_progress *progress)
{
    uint64_t vertices = 1;
    for (size_t p = 0; p < layer->paths.count; p++)
        vertices += has_free_lines(layer, &layer->paths.at[p]) ? layer->paths.at[p].count : 0;
    uint64_t most_hash = ((uint64_t)SAMPLED_VERTICES << 32) / vertices;
    for (size_t p = 0; p < layer->paths.count; p++) {
        const tsm_path *path = &layer->paths.at[p];
        if (!has_free_lines(layer, path))
            continue;
        const tsm_point *points = layer->vertices.points.at + path->first;
        for (uint32_t i = path->kind == TSM_PATH_OPEN; i + 1 < path->count; i++)
            if (hash_point(points[i]) <= most_hash && ends_run(points, path, i) &&
                !TSM_PUSH(*sample, corner_at(points, path, i)))
                return false;
        if (tsm_progress_step(progress, p) != TSM_OK)
            return false;
    }
    return TSM_SORT_CANCELLABLE(*sample, compare_corners, progress);
}

/* Each corner has two runs, and they are numbered through. */
static tsm_point run_at(const corners *sample, size_t index)
{
    return sample->at[index / 2].runs[index % 2];
}

/* ---- The axes ---- */

static int direction_of(tsm_point run)
{
    return (int)lround(atan2(run.y, run.x) * DIRECTIONS / M_PI + DIRECTIONS) % DIRECTIONS;
}

static int directions_apart(int a, int b)
{
    int apart = abs(a - b);
    return apart > DIRECTIONS / 2 ? DIRECTIONS - apart : apart;
}

static bool is_along(tsm_point run, int direction)
{
    return directions_apart(direction_of(run), direction) <= AXIS_SPREAD;
}

/* The direction that has the most runs at and near it, away from `taken` unless that is -1. */
static int commonest_direction(const size_t counts[DIRECTIONS], int taken)
{
    int best = 0;
    size_t most = 0;
    for (int i = 0; i < DIRECTIONS; i++) {
        size_t count = 0;
        for (int k = -AXIS_SPREAD; k <= AXIS_SPREAD; k++)
            count += counts[(i + k + DIRECTIONS) % DIRECTIONS] * (size_t)(AXIS_SPREAD + 1 - abs(k));
        if (count >= most && (taken < 0 || directions_apart(i, taken) >= LEAST_OPENING)) {
            best = i;
            most = count;
        }
    }
    return best;
}

/* Finds the two commonest directions. The one that is nearer to the x axis comes first. */
static void find_axes(const corners *sample, int axes[2])
{
    size_t counts[DIRECTIONS] = {0};
    for (size_t i = 0; i < 2 * sample->count; i++)
        counts[direction_of(run_at(sample, i))]++;
    int first = commonest_direction(counts, -1), second = commonest_direction(counts, first);
    bool swaps = directions_apart(second, 0) < directions_apart(first, 0);
    axes[swaps] = first;
    axes[!swaps] = second;
}

/* ---- A first estimate of the cell ---- */

/* The runs along one axis. */
typedef struct {
    tsm_numbers lengths; /* rising */
    tsm_point sum;       /* of the runs, all turned the same way */
} axis_runs;

static int compare_lengths(const void *a, const void *b)
{
    return tsm_compare_numbers(*(const double *)a, *(const double *)b);
}

static bool gather_runs(axis_runs *runs, const corners *sample, int direction)
{
    double angle = direction * M_PI / DIRECTIONS;
    tsm_point forwards = {cos(angle), sin(angle)};
    for (size_t i = 0; i < 2 * sample->count; i++) {
        tsm_point run = run_at(sample, i);
        if (tsm_length2(run) == 0 || !is_along(run, direction))
            continue;
        runs->sum = tsm_add_scaled(runs->sum, run, tsm_dot(run, forwards) < 0 ? -1 : 1);
        if (!TSM_PUSH(runs->lengths, tsm_length(run)))
            return false;
    }
    TSM_SORT(runs->lengths, compare_lengths);
    return true;
}

/* The mean of the shortest lengths that are common. Shorter ones may have been clipped. */
static double shortest_common(const tsm_numbers *lengths)
{
    double guess = lengths->at[lengths->count / 12], sum = 0, count = 0;
    for (size_t i = 0; i < lengths->count; i++)
        if (fabs(lengths->at[i] / guess - 1) <= NOISE) {
            sum += lengths->at[i];
            count++;
        }
    return sum / count;
}

/* Whether nearly all lengths are whole numbers of the side. */
static bool divides(double side, const tsm_numbers *lengths)
{
    double whole = 0, tested = 0;
    for (size_t i = 0; i < lengths->count && lengths->at[i] < LONGEST_TESTED * side; i++) {
        double cells = lengths->at[i] / side;
        whole += fabs(cells - tsm_max(round(cells), 1)) <= NOISE;
        tested++;
    }
    return whole > LEAST_WHOLE * tested;
}

/* The longest side that divides the lengths, or 0. The shortest run may have several cells. */
static double find_side(const tsm_numbers *lengths)
{
    double shortest = lengths->count ? shortest_common(lengths) : 0;
    for (int cells = 1; cells < LONGEST_TESTED && shortest > 0; cells++)
        if (divides(shortest / cells, lengths))
            return shortest / cells;
    return 0;
}

static double count_single(double side, const tsm_numbers *lengths)
{
    double count = 0;
    for (size_t i = 0; i < lengths->count; i++)
        count += fabs(lengths->at[i] / side - 1) <= NOISE;
    return count;
}

/* Sets the grid's steps from `total` runs. False if they show no grid. */
static bool estimate_steps(tsm_grid *grid, const axis_runs runs[2], double total, tsm_point metres)
{
    double sides[2], singles[2];
    for (int i = 0; i < 2; i++) {
        if ((sides[i] = find_side(&runs[i].lengths)) == 0)
            return false;
        singles[i] = count_single(sides[i], &runs[i].lengths);
        grid->steps[i] = tsm_scale(runs[i].sum, sides[i] / tsm_length(runs[i].sum));
    }
    for (int i = 0; i < 2; i++) {
        double aspect = tsm_length(tsm_in_metres(grid->steps[i], metres)) /
                        tsm_length(tsm_in_metres(grid->steps[!i], metres));
        if (aspect > MOST_ASPECT && sides[i] > sides[!i] &&
            singles[!i] >= SINGLE_IN_STAIR * (double)runs[!i].lengths.count)
            grid->steps[i] = tsm_scale(grid->steps[i], 1 / round(sides[i] / sides[!i]));
    }
    return singles[0] + singles[1] >= LEAST_SINGLE * total &&
           (double)(runs[0].lengths.count + runs[1].lengths.count) >= LEAST_ON_AXES * total;
}

/* ---- The exact cell ---- */

/* A vector as so many of the first step and so many of the second. */
static tsm_point in_cells(const tsm_grid *grid, tsm_point vector)
{
    double area = tsm_cross(grid->steps[0], grid->steps[1]);
    return (tsm_point){tsm_cross(vector, grid->steps[1]) / area,
                       tsm_cross(grid->steps[0], vector) / area};
}

static tsm_point nearest_whole(tsm_point cells)
{
    return (tsm_point){round(cells.x), round(cells.y)};
}

static bool is_whole(tsm_point cells)
{
    return tsm_magnitude(tsm_sub(cells, nearest_whole(cells))) <= 2 * NOISE;
}

/* Chooses a corner between two runs of whole cells as the origin. False if there is none. */
static bool choose_origin(tsm_grid *grid, const corners *sample, const int axes[2])
{
    for (size_t i = 0; i < sample->count; i++) {
        const corner *c = &sample->at[(i + sample->count / 2) % sample->count];
        int first = is_along(c->runs[1], axes[0]);
        grid->origin = c->at;
        if (is_along(c->runs[first], axes[0]) && is_along(c->runs[!first], axes[1]) &&
            is_whole(in_cells(grid, c->runs[0])) && is_whole(in_cells(grid, c->runs[1])))
            return true;
    }
    return false;
}

/* Corrects the steps by least squares, so that the runs, and the ways from the origin to the
 * corners, come to whole cells. It takes only those up to `radius` cells long, for which the steps
 * are good enough already to say how many. */
static void refine_steps(tsm_grid *grid, const corners *sample, double radius)
{
    double xx = 0, xy = 0, yy = 0;
    tsm_point by_x = {0, 0}, by_y = {0, 0};
    for (const corner *c = sample->at; c < sample->at + sample->count; c++) {
        const tsm_point vectors[3] = {c->runs[0], c->runs[1], tsm_sub(c->at, grid->origin)};
        for (int i = 0; i < 3; i++) {
            tsm_point cells = in_cells(grid, vectors[i]), n = nearest_whole(cells);
            if (tsm_magnitude(n) > radius || !is_whole(cells))
                continue;
            tsm_point rest = tsm_add_scaled(tsm_add_scaled(vectors[i], grid->steps[0], -n.x),
                                            grid->steps[1], -n.y);
            xx += n.x * n.x;
            xy += n.x * n.y;
            yy += n.y * n.y;
            by_x = tsm_add_scaled(by_x, rest, n.x);
            by_y = tsm_add_scaled(by_y, rest, n.y);
        }
    }
    double determinant = xx * yy - xy * xy;
    if (determinant <= 1e-9 * xx * yy)
        return;
    grid->steps[0] = tsm_add_scaled(grid->steps[0], tsm_add_scaled(tsm_scale(by_x, yy), by_y, -xy),
                                    1 / determinant);
    grid->steps[1] = tsm_add_scaled(grid->steps[1], tsm_add_scaled(tsm_scale(by_y, xx), by_x, -xy),
                                    1 / determinant);
}

static double to_six_digits(double length)
{
    double digits = 5 - floor(log10(length)), power = pow(10, fabs(digits));
    return digits > 0 ? round(length * power) / power : round(length / power) * power;
}

/* Sets the slack, once there are sizes. A polygon has no vertex where a border ends on its straight
 * side. Unless that side is parallel to x or y, the end misses it by a rounding error. */
static bool measure_slack(tsm_grid *grid, const corners *sample)
{
    tsm_numbers strays = {0};
    if (!TSM_RESERVE(strays, 2 * sample->count))
        return false;
    for (size_t i = 0; i < 2 * sample->count; i++) {
        tsm_point run = run_at(sample, i), cells = in_cells(grid, run);
        double stray =
            tsm_max(tsm_min(fabs(cells.x), fabs(cells.y)), LEAST_SLACK / SLACK_IN_STRAYS);
        if (is_whole(cells) && stray <= NOISE)
            strays.at[strays.count++] = run.x == 0 || run.y == 0 ? 0 : stray;
    }
    TSM_SORT(strays, compare_lengths);
    double cells = strays.count ? SLACK_IN_STRAYS * strays.at[strays.count * 9 / 10] : 0;
    grid->slack = tsm_min(cells, 2 * NOISE) * tsm_min(grid->sizes[0], grid->sizes[1]);
    free(strays.at);
    return true;
}

/* Sets the grid's steps, sizes, slack and origin. The sizes stay 0 if the sample shows no grid. */
static bool fit_cells(tsm_grid *grid, const corners *sample, const tsm_globe *globe)
{
    tsm_box box = {sample->at[0].at, sample->at[0].at};
    for (size_t i = 1; i < sample->count; i++)
        box = tsm_box_join(box, (tsm_box){sample->at[i].at, sample->at[i].at});
    tsm_point metres = tsm_globe_metres(globe, (box.low.y + box.high.y) / 2);
    int axes[2];
    find_axes(sample, axes);
    axis_runs runs[2] = {0};
    bool ok = gather_runs(&runs[0], sample, axes[0]) && gather_runs(&runs[1], sample, axes[1]);
    if (ok && estimate_steps(grid, runs, 2.0 * (double)sample->count, metres) &&
        choose_origin(grid, sample, axes)) {
        for (int radius = 4; radius <= MOST_CELLS; radius *= 2)
            refine_steps(grid, sample, radius);
        for (int i = 0; i < 2; i++)
            grid->sizes[i] = to_six_digits(tsm_length(tsm_in_metres(grid->steps[i], metres)));
        ok = measure_slack(grid, sample);
    }
    free(runs[0].lengths.at);
    free(runs[1].lengths.at);
    return ok;
}

/* ---- The frame ---- */

static tsm_point place_in_cells(const tsm_grid *grid, tsm_point point)
{
    return in_cells(grid, tsm_sub(point, grid->origin));
}

/* The set of the sides of the bounds that a place in cells is on. Sides 0 and 1 run along the first
 * step, and sides 2 and 3 along the second. */
static unsigned sides_at(const tsm_grid *grid, tsm_point cells)
{
    tsm_point low = tsm_sub(cells, grid->bounds.low), high = tsm_sub(cells, grid->bounds.high);
    const double distances[4] = {low.y, high.y, low.x, high.x};
    unsigned sides = 0;
    for (int side = 0; side < 4; side++)
        sides |= fabs(distances[side]) <= 2 * NOISE ? 1U << side : 0;
    return sides;
}

static void find_bounds(tsm_grid *grid, const tsm_layer *layer)
{
    for (size_t p = 0; p < layer->paths.count; p++) {
        const tsm_path *path = &layer->paths.at[p];
        for (uint32_t i = 0; i < path->count && has_free_lines(layer, path); i++) {
            tsm_point cells = place_in_cells(grid, layer->vertices.points.at[path->first + i]);
            grid->bounds = tsm_box_join(grid->bounds, (tsm_box){cells, cells});
        }
    }
}

/* Adds the whole cells that the path runs along each side of the bounds. */
static void cover_sides(const tsm_grid *grid, const tsm_point *points, uint32_t count,
                        double covered[4])
{
    tsm_point from = place_in_cells(grid, points[0]);
    for (uint32_t i = 1; i < count; i++) {
        tsm_point to = place_in_cells(grid, points[i]);
        unsigned sides = sides_at(grid, from) & sides_at(grid, to);
        for (int side = 0; side < 4; side++)
            if (sides >> side & 1)
                covered[side] += tsm_magnitude(tsm_sub(nearest_whole(to), nearest_whole(from)));
        from = to;
    }
}

/* A disc that is n cells wide has a flat top of up to 2 sqrt(n) cells. A side of the bounds is
 * taken for the frame if lines run along twice as much of it, or along all of it. */
static void find_frame(tsm_grid *grid, const tsm_layer *layer)
{
    double covered[4] = {0};
    find_bounds(grid, layer);
    for (size_t p = 0; p < layer->paths.count; p++) {
        const tsm_path *path = &layer->paths.at[p];
        if (has_free_lines(layer, path))
            cover_sides(grid, layer->vertices.points.at + path->first, path->count, covered);
    }
    tsm_point size = nearest_whole(tsm_sub(grid->bounds.high, grid->bounds.low));
    for (int side = 0; side < 4; side++) {
        double length = side < 2 ? size.x : size.y;
        grid->frame |= covered[side] >= tsm_min(4 * sqrt(length), length) ? 1U << side : 0;
    }
}

bool tsm_grid_on_frame(const tsm_grid *grid, tsm_point a, tsm_point b)
{
    return grid->frame && (grid->frame & sides_at(grid, place_in_cells(grid, a)) &
                           sides_at(grid, place_in_cells(grid, b)));
}

tsm_status tsm_grid_find(tsm_grid *grid, const tsm_layer *layer, const tsm_globe *globe,
                         tsm_progress *progress)
{
    corners sample = {0};
    *grid = (tsm_grid){0};
    bool ok = sample_corners(&sample, layer, progress) &&
              (sample.count < LEAST_CORNERS || fit_cells(grid, &sample, globe));
    free(sample.at);
    if (tsm_grid_exists(grid))
        find_frame(grid, layer);
    else
        *grid = (tsm_grid){0};
    return ok ? TSM_OK : TSM_ERROR_MEMORY;
}
