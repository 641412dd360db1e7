/* Points, paths and the brute-force measurements that the oracles make on them. */
#ifndef TSM_TESTS_PATH_H
#define TSM_TESTS_PATH_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double x, y;
} point;

/* The vertices of a line, of a ring with its first repeated at the end, or of one point. */
typedef struct {
    point *at;
    size_t count;
    size_t feature;
} path;

/* Returns `items`, which holds `count` of them, with room for one more. Aborts without memory. */
void *room_for_one_more(void *items, size_t count, size_t item_size);

/* Appends a vertex. */
void path_add(path *line, point vertex);

/* Appends the first vertex again. */
void path_close(path *line);

/* Reverses the order of the vertices. */
void path_reverse(path *line);

/* Frees the vertices. */
void path_free(path *line);

/* Whether the path ends where it starts. */
bool path_is_closed(const path *line);

/* The sum of the lengths of the segments. */
double path_length(const path *line);

/* The path's crossings of the ray from `origin` to the right, upwards less downwards. For a ring
 * that is the winding number. */
int path_ray_crossings(const path *line, point origin);

/* Whether all of `line`, not just its vertices, is within `bound` of `target`. If not, `stray` is
 * a point that is too far. */
bool path_is_within(const path *line, const path *target, double bound, point *stray);

/* Whether both coordinates are equal. */
bool point_equal(point a, point b);

/* Orders points by x, and then by y. */
int point_compare(point a, point b);

/* The straight distance between two points. */
double point_distance(point a, point b);

/* The distance from p to the segment from a to b. */
double point_segment_distance(point p, point a, point b);

/* The point that share of the way from a to b. */
point point_between(point a, point b, double share);

/* The point of a circle at that angle, in radians. */
point point_polar(point centre, double radius, double angle);

/* The side of the line from a to b that p is on: 1 for left, -1 for right, 0 for on it. */
int point_side(point p, point a, point b);

#endif
