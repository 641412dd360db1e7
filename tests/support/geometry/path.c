#include "path.h"

#include <geos_c.h>
#include <math.h>
#include <stdlib.h>

void *room_for_one_more(void *items, size_t count, size_t item_size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if (items && (count & (count - 1)))
        return items;
    void *grown = realloc(items, (count ? 2 * count : 1) * item_size);
    if (!grown)
        abort();
    return grown;
}

bool point_equal(point a, point b)
{
    return a.x == b.x && a.y == b.y;
}

int point_compare(point a, point b)
{
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

double point_distance(point a, point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

double point_segment_distance(point p, point a, point b)
{
    double dx = b.x - a.x, dy = b.y - a.y, x = p.x - a.x, y = p.y - a.y;
    double dot = x * dx + y * dy, squared_length = dx * dx + dy * dy;
    double share = dot <= 0 ? 0 : dot >= squared_length ? 1 : dot / squared_length;
    x -= share * dx;
    y -= share * dy;
    return sqrt(x * x + y * y);
}

point point_between(point a, point b, double share)
{
    return (point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

point point_polar(point centre, double radius, double angle)
{
    return (point){centre.x + radius * cos(angle), centre.y + radius * sin(angle)};
}

int point_side(point p, point a, point b)
{
    return GEOSOrientationIndex(a.x, a.y, b.x, b.y, p.x, p.y);
}

void path_add(path *line, point vertex)
{
    line->at = room_for_one_more(line->at, line->count, sizeof *line->at);
    line->at[line->count++] = vertex;
}

void path_close(path *line)
{
    if (line->count)
        path_add(line, line->at[0]);
}

void path_reverse(path *line)
{
    for (size_t i = 0; i < line->count / 2; i++) {
        point held = line->at[i];
        line->at[i] = line->at[line->count - 1 - i];
        line->at[line->count - 1 - i] = held;
    }
}

void path_free(path *line)
{
    free(line->at);
    *line = (path){0};
}

bool path_is_closed(const path *line)
{
    return line->count > 1 && point_equal(line->at[0], line->at[line->count - 1]);
}

double path_length(const path *line)
{
    double length = 0;
    for (size_t i = 1; i < line->count; i++)
        length += point_distance(line->at[i - 1], line->at[i]);
    return length;
}

int path_ray_crossings(const path *line, point origin)
{
    int crossings = 0;
    for (size_t i = 1; i < line->count; i++) {
        point a = line->at[i - 1], b = line->at[i];
        int upwards = (b.y > origin.y) - (a.y > origin.y);
        if (upwards && point_side(origin, a, b) == upwards)
            crossings += upwards;
    }
    return crossings;
}

typedef struct {
    const path *target;
    double bound;
    size_t last_match; /* the next match is usually close by */
    point stray;
} cover;

/* The distance to one segment is convex, so with both ends near it, all of a-b is near it. */
static bool near_one_segment(cover *search, point a, point b)
{
    size_t count = search->target->count;
    for (size_t step = 0; step < count; step++) {
        size_t i = (search->last_match + (step % 2 ? step / 2 + 1 : count - step / 2)) % count;
        point from = search->target->at[i], to = search->target->at[i + 1 < count ? i + 1 : i];
        if (point_segment_distance(a, from, to) <= search->bound &&
            point_segment_distance(b, from, to) <= search->bound) {
            search->last_match = i;
            return true;
        }
    }
    return false;
}

static bool near_target(cover *search, point a, point b, int halvings_left)
{
    if (near_one_segment(search, a, b))
        return true;
    search->stray = point_between(a, b, 0.5);
    point middle = search->stray;
    if (!near_one_segment(search, middle, middle))
        return false;
    return halvings_left == 0 || (near_target(search, a, middle, halvings_left - 1) &&
                                  near_target(search, middle, b, halvings_left - 1));
}

bool path_is_within(const path *line, const path *target, double bound, point *stray)
{
    enum { HALVINGS = 30 }; /* what escapes is shorter than a billionth of its segment */
    cover search = {.target = target, .bound = bound};
    for (size_t i = 0; i < line->count; i++) {
        if (!near_target(&search, line->at[i ? i - 1 : 0], line->at[i], HALVINGS)) {
            *stray = search.stray;
            return false;
        }
    }
    return true;
}
