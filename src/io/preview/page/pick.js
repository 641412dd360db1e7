// Finding what is at a place on the screen.
"use strict";

const PICK_PIXELS = 8;

/** In pixels. @param {View} view @param {Point} place @param {Path} path */
function distanceToPath(view, [x, y], {xy}) {
    let least = Infinity;
    for (let i = 0; i < xy.length; i += 2) {
        const next = Math.min(i + 2, xy.length - 2);
        const toX = (x - xy[i]) * view.scaleX, toY = (y - xy[i + 1]) * view.scale;
        const alongX = (xy[next] - xy[i]) * view.scaleX;
        const alongY = (xy[next + 1] - xy[i + 1]) * view.scale;
        const t = clamp((toX * alongX + toY * alongY) / (alongX ** 2 + alongY ** 2) || 0, 0, 1);
        least = Math.min(least, Math.hypot(toX - t * alongX, toY - t * alongY));
    }
    return least;
}

/** @param {Path[]} paths @param {Point} place */
function ringsHold(paths, [x, y]) {
    let inside = false;
    for (const {xy} of paths.filter(path => path.kind === RING)) {
        for (let i = 2; i < xy.length; i += 2) {
            if (xy[i - 1] > y !== xy[i + 1] > y &&
                x < xy[i - 2] + (y - xy[i - 1]) / (xy[i + 1] - xy[i - 1]) * (xy[i] - xy[i - 2]))
                inside = !inside;
        }
    }
    return inside;
}

/**
 * The nearest line or point within reach, or else the polygon that holds the pixel, or else the
 * nearest polygon within reach.
 * @param {View} view @param {Point} pixel @param {string} mode
 */
function featureAt(view, pixel, mode) {
    const place = view.toMap(pixel);
    const reachX = PICK_PIXELS / view.scaleX, reachY = PICK_PIXELS / view.scale;
    /** @type {Box} */
    const near = [place[0] - reachX, place[1] - reachY, place[0] + reachX, place[1] + reachY];
    let best = null, bestRank = Infinity;
    for (const feature of features) {
        const paths = shapeShown(feature, mode).paths.filter(path => boxesMeet(path.box, near));
        let rank = ringsHold(paths, place) ? PICK_PIXELS : Infinity;
        for (const path of paths) {
            const distance = distanceToPath(view, place, path);
            if (distance < PICK_PIXELS)
                rank = Math.min(rank, distance + (path.kind === RING ? PICK_PIXELS : 0));
        }
        if (rank < bestRank)
            [best, bestRank] = [feature, rank];
    }
    return best;
}

/**
 * The problems of the marker at a pixel, or else what was removed there.
 * @param {View} view @param {Point} pixel @param {boolean} showsRemovals
 */
function problemsAt(view, [left, top], showsRemovals) {
    const crosses = showsRemovals ? removals.map(removal => [removal]) : [];
    return [...markersInSight(view), ...crosses].find(group => {
        const [x, y] = view.toScreen(group[0].at);
        return Math.hypot(x - left, y - top) < MARKER_RADIUS + PICK_PIXELS / 2;
    }) ?? [];
}
