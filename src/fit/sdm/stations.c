#include "fit/sdm/stations.h"

enum { STATIONS_PER_SPAN = 3 };

/* A new seam keeps this share of its piece from both ends. */
#define LEAST_CUT 0.001

typedef TSM_ARRAY(tsm_station) stations;

static stations room_for(size_t count)
{
    return (stations){.at = tsm_alloc(count, sizeof(tsm_station)), .capacity = count};
}

static void replace_stations(tsm_lsq *fit, stations *with)
{
    free(fit->guide.stations.at);
    fit->guide.stations.at = with->at;
    fit->guide.stations.count = with->count;
    fit->guide.stations.capacity = with->capacity;
    uint32_t number = 0, station = 0;
    do {
        tsm_span *span = &fit->spans.at[number];
        span->station = station = tsm_guide_find(&fit->guide, station, span->t);
        span->is_summed = false;
        number = span->next;
    } while (number != 0);
}

bool tsm_sdm_add_stations(tsm_lsq *fit)
{
    stations all = room_for(fit->guide.stations.count + STATIONS_PER_SPAN * fit->spans.count);
    if (!all.at)
        return false;
    const tsm_station *s = fit->guide.stations.at, *last = s + fit->guide.stations.count - 1;
    all.at[all.count++] = *s;
    uint32_t number = 0;
    do {
        const tsm_span *span = &fit->spans.at[number];
        double step = span->length / STATIONS_PER_SPAN;
        for (int i = 0; i < STATIONS_PER_SPAN && step > 0; i++) {
            double t = span->t + (i + 0.5) * step;
            while (s + 1 < last && s[1].t <= t)
                all.at[all.count++] = *++s;
            if (t - s->t > step / 2 && s[1].t - t > step / 2)
                all.at[all.count++] = tsm_station_between(s, (t - s->t) / (s[1].t - s->t));
        }
        number = span->next;
    } while (number != 0);
    while (s < last)
        all.at[all.count++] = *++s;
    replace_stations(fit, &all);
    return true;
}

bool tsm_sdm_renumber(tsm_lsq *fit, uint32_t first)
{
    tsm_span *spans = tsm_alloc(fit->spans.count, sizeof *spans);
    if (!spans)
        return false;
    uint32_t count = 0, number = first;
    do {
        spans[count] = fit->spans.at[number];
        number = spans[count].next;
        spans[count].previous = count - 1;
        spans[count].next = count + 1;
        count++;
    } while (number != first);
    spans[0].previous = count - 1;
    spans[count - 1].next = 0;
    free(fit->spans.at);
    fit->spans.at = spans;
    fit->spans.capacity = fit->spans.count;
    fit->spans.count = count;
    return true;
}

/* The station at the span's knot, if that can be a seam. Its position one lap on must be exact. */
static bool cut_at_knot(const tsm_lsq *fit, const tsm_span *span, tsm_station *seam)
{
    const tsm_station *s = &fit->guide.stations.at[span->station];
    double share = (span->t - s->t) / (s[1].t - s->t), lap = fit->zone->segments;
    *seam = tsm_station_between(s, share);
    seam->t = span->t;
    seam->position = (seam->position + lap) - lap;
    return (share == 0 || share > LEAST_CUT) && share < 1 - LEAST_CUT &&
           seam->position >= s->position && seam->position <= s[1].position;
}

static void add_shifted(stations *all, tsm_station station, double t, double position)
{
    station.t += t;
    station.position += position;
    if (all->count == 0 || station.t > all->at[all->count - 1].t)
        all->at[all->count++] = station;
}

bool tsm_sdm_move_seam(tsm_lsq *fit, uint32_t first)
{
    uint32_t count = (uint32_t)fit->spans.count;
    tsm_station seam;
    while (first < count && !cut_at_knot(fit, &fit->spans.at[first], &seam))
        first++;
    if (first == 0 || first >= count)
        return true;
    const tsm_station *s = fit->guide.stations.at;
    size_t piece = fit->spans.at[first].station, pieces = fit->guide.stations.count - 1;
    stations all = room_for(pieces + 2);
    if (!all.at || !tsm_sdm_renumber(fit, first)) {
        free(all.at);
        return false;
    }
    double lap = fit->zone->segments, back = seam.position >= lap ? lap : 0;
    double rest = tsm_guide_end(&fit->guide) - seam.t;
    add_shifted(&all, seam, -seam.t, -back);
    for (size_t i = piece + 1; i < pieces; i++)
        add_shifted(&all, s[i], -seam.t, -back);
    for (size_t i = 0; i <= piece && s[i].t < seam.t; i++)
        add_shifted(&all, s[i], rest, lap - back);
    add_shifted(&all, seam, rest, lap - back);
    for (uint32_t i = 0; i < count; i++)
        fit->spans.at[i].t += i < count - first ? -seam.t : rest;
    replace_stations(fit, &all);
    return true;
}
