#include "fit/local/state.h"

/* A curve is sharp where it is slow. Under SLOW of its top speed it must bend with a radius of
 * ROUND_ENOUGH allowances, and it may never go under STALLED. */
#define SLOW 0.5
#define STALLED 0.15
#define ROUND_ENOUGH 0.5

/* The cosine of the sharpest turn of the control polygon. A half circle turns by right angles. */
#define SHARPEST_TURN (-0.3)

enum { SPEED_PROBES = 8 };

static bool turns_gently(tsm_point in, tsm_point out)
{
    return tsm_dot(in, out) > SHARPEST_TURN * sqrt(tsm_length2(in) * tsm_length2(out));
}

bool tsm_bezier_is_fair(const tsm_bezier *bezier, double allowance)
{
    const tsm_point *p = bezier->p;
    tsm_point middle = tsm_sub(p[2], p[1]);
    if (!turns_gently(tsm_sub(p[1], p[0]), middle) || !turns_gently(middle, tsm_sub(p[3], p[2])) ||
        tsm_dot(middle, tsm_sub(p[3], p[0])) <= 0)
        return false;
    tsm_cubic cubic = tsm_cubic_of(bezier);
    double speeds[SPEED_PROBES + 1], top = 0;
    for (int i = 0; i <= SPEED_PROBES; i++) {
        speeds[i] = tsm_length(tsm_cubic_velocity(&cubic, (double)i / SPEED_PROBES));
        top = tsm_max(top, speeds[i]);
    }
    for (int i = 0; i <= SPEED_PROBES; i++) {
        double u = (double)i / SPEED_PROBES, speed = speeds[i];
        if (speed >= SLOW * top)
            continue;
        double turning =
            tsm_cross(tsm_cubic_velocity(&cubic, u), tsm_cubic_acceleration(&cubic, u));
        if (speed < STALLED * top ||
            speed * speed * speed < ROUND_ENOUGH * allowance * fabs(turning))
            return false;
    }
    return true;
}
