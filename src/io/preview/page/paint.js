// Drawing the map on a canvas. Only what is in sight is drawn, and no finer than the pixels.
"use strict";

/** @param {string} name */
function colour(name) {
    return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

class Painter {
    /**
     * Clears the canvas, and gives it the view's size.
     * @param {HTMLElement} target @param {View} view
     */
    constructor(target, view) {
        const canvas = /** @type {HTMLCanvasElement} */ (target);
        this.density = Math.min(devicePixelRatio, 2);
        canvas.width = view.width * this.density;
        canvas.height = view.height * this.density;
        canvas.style.width = `${view.width}px`;
        canvas.style.height = `${view.height}px`;
        this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
        this.context.scale(this.density, this.density);
        this.context.lineJoin = this.context.lineCap = "round";
        this.view = view;
        this.box = view.box(8);
        /** In vertices drawn. Looking at what is not drawn counts for a little too. */
        this.work = 0;
    }

    /**
     * Adds a path to the context's. A vertex is left out if it is within a pixel of the last, or
     * beyond the same side of the canvas as both its neighbours.
     * @param {Path} path
     */
    trace({kind, xy}) {
        const {context, view: {centre: [centreX, centreY], scale, scaleX, width, height}} = this;
        const [west, south, east, north] = this.box, pixel = 0.8 / this.density;
        const sidesOf = (/** @type {number} */ i) => (xy[i] < west ? 1 : xy[i] > east ? 2 : 0) |
            (xy[i + 1] < south ? 4 : xy[i + 1] > north ? 8 : 0);
        this.work += xy.length / 200;
        let lastX = 0, lastY = 0, lastSides = 0;
        for (let i = 0; i < xy.length; i += 2) {
            const x = width / 2 + (xy[i] - centreX) * scaleX;
            const y = height / 2 - (xy[i + 1] - centreY) * scale;
            if (i > 0 && i + 2 < xy.length &&
                (Math.abs(x - lastX) + Math.abs(y - lastY) < pixel ||
                 (lastSides && lastSides & sidesOf(i) & sidesOf(i + 2))))
                continue;
            if (i === 0)
                context.moveTo(kind === POINT ? x + 2.5 : x, y);
            else
                context.lineTo(x, y);
            lastX = x;
            lastY = y;
            lastSides = sidesOf(i);
            this.work++;
        }
        if (kind === POINT)
            context.arc(lastX, lastY, 2.5, 0, 2 * Math.PI);
    }

    /** @param {Shape} shape */
    pathsInSight(shape) {
        this.work += shape.paths.length / 10;
        return shape.paths.filter(path => boxesMeet(path.box, this.box));
    }

    /** @param {Box} box */
    isSpeck([west, south, east, north]) {
        return Math.max(east - west, north - south) * this.view.scale < 2;
    }

    /** @param {Shape[]} shapes @param {string} name  of the colour */
    fill(shapes, name) {
        this.context.fillStyle = colour(name);
        for (const shape of shapes) {
            const rings = this.pathsInSight(shape).filter(
                path => path.kind === RING && !this.isSpeck(path.box));
            if (rings.length === 0)
                continue;
            this.context.beginPath();
            rings.forEach(ring => this.trace(ring));
            this.context.fill("evenodd");
        }
    }

    /** @param {Shape[]} shapes @param {string} name @param {number} width */
    stroke(shapes, name, width) {
        const {context} = this;
        context.strokeStyle = context.fillStyle = colour(name);
        context.lineWidth = width;
        for (const path of shapes.flatMap(shape => this.pathsInSight(shape))) {
            if (path.kind !== POINT && this.isSpeck(path.box)) {
                this.dot([(path.box[0] + path.box[2]) / 2, (path.box[1] + path.box[3]) / 2], width);
            } else {
                context.beginPath();
                this.trace(path);
                context.stroke();
            }
        }
    }

    /** @param {Point} place @param {number} size */
    dot(place, size) {
        const [x, y] = this.view.toScreen(place);
        this.context.fillRect(x - size / 2, y - size / 2, size, size);
        this.work++;
    }

    /**
     * Marks the vertices that are far enough from a neighbour to be seen.
     * @param {Shape[]} shapes @param {string} name @param {number} size
     */
    vertices(shapes, name, size) {
        const [west, south, east, north] = this.box, least = size / this.view.scale;
        this.context.fillStyle = colour(name);
        for (const {xy} of shapes.flatMap(shape => shape.hasArcs ? [] : this.pathsInSight(shape))) {
            const isApart = (/** @type {number} */ i, /** @type {number} */ k) =>
                Math.abs(xy[i] - xy[k]) + Math.abs(xy[i + 1] - xy[k + 1]) > least;
            for (let i = 0; i < xy.length; i += 2) {
                if (xy[i] > west && xy[i] < east && xy[i + 1] > south && xy[i + 1] < north &&
                    (isApart(i, i - 2) || isApart(i, i + 2)))
                    this.dot([xy[i], xy[i + 1]], size);
            }
        }
    }

    /** @param {Point[]} places @param {string} name */
    crosses(places, name) {
        const {context} = this;
        context.beginPath();
        for (const place of places.filter(at => boxesMeet([...at, ...at], this.box))) {
            const [x, y] = this.view.toScreen(place);
            for (const slope of [-3, 3]) {
                context.moveTo(x - 3, y - slope);
                context.lineTo(x + 3, y + slope);
            }
        }
        context.strokeStyle = colour(name);
        context.lineWidth = 1;
        context.stroke();
    }

    /** Dims what is outside a box, and frames it. @param {Box} box */
    veil([west, south, east, north]) {
        const {context, view} = this;
        const [left, top] = view.toScreen([west, north]);
        const [right, bottom] = view.toScreen([east, south]);
        context.beginPath();
        context.rect(left, top, right - left, bottom - top);
        context.strokeStyle = colour("fixed");
        context.lineWidth = 1;
        context.stroke();
        context.rect(0, 0, view.width, view.height);
        context.fillStyle = colour("fade");
        context.fill("evenodd");
    }
}

/**
 * Draws the features. Alone, input and result look alike, so that flipping compares them fairly.
 * @param {Painter} painter @param {string} mode
 * @param {{vertices: boolean, problems: boolean, picked: ?Shape}} marked
 */
function paintFeatures(painter, mode, marked) {
    const moving = features.filter(feature => !feature.fixed);
    const fixed = features.flatMap(feature => feature.fixed ? shapeShown(feature, mode) : []);
    const inputs = mode === "both" ? moving.map(feature => feature.input) : [];
    const shown = moving.map(feature => shapeShown(feature, mode));
    // From afar lines crowd, and thin ones are also much faster to draw.
    const isClose = painter.view.isClose();
    const thin = isClose ? 1 : 1 / painter.density;
    painter.fill(shown, "area");
    painter.fill(fixed, "veil");
    if (marked.problems && isClose)
        painter.stroke(problems.map(problem => problem.shape), "problem-halo", 6);
    painter.stroke(marked.picked ? [marked.picked] : [], "picked", 7);
    painter.stroke(fixed, "fixed", isClose ? 1.5 : thin);
    painter.stroke(inputs, "input", thin);
    painter.stroke(shown, "result", isClose ? 1.5 : thin);
    if (marked.problems && isClose && mode === "both")
        painter.crosses(removals.map(removal => removal.at), "faint");
    if (marked.vertices) {
        painter.vertices(inputs, "input", 3);
        painter.vertices(shown, "result", 4);
    }
    if (detailBox)
        painter.veil(detailBox);
}

const MARKER_RADIUS = 9;

/** Groups the problems in sight round those that come first. @param {View} view */
function markersInSight(view) {
    const box = view.box(MARKER_RADIUS), cell = 2.2 * MARKER_RADIUS, stride = 2 ** 16;
    const around = [0, -1, 1].flatMap(row => [0, -1, 1].map(column => row * stride + column));
    /** By the cell of the first. No two are in cells that touch. @type {Map<number, Problem[]>} */
    const groups = new Map();
    for (const problem of problems.filter(({at}) => boxesMeet([...at, ...at], box))) {
        // The cells are fixed to the map, so that panning leaves the groups as they are.
        const key = Math.floor((problem.at[0] - run.origin[0]) * view.scaleX / cell) +
            Math.floor((problem.at[1] - run.origin[1]) * view.scale / cell) * stride;
        const near = around.find(offset => groups.has(key + offset));
        if (near === undefined)
            groups.set(key, [problem]);
        else
            groups.get(key + near)?.push(problem);
    }
    return [...groups.values()];
}

/** Draws a ring round a problem, and a disc with the count for several. @param {Painter} painter */
function paintMarkers({context, view}) {
    const ink = colour("problem"), paper = colour("paper");
    context.font = "bold 10px system-ui, sans-serif";
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.strokeStyle = ink;
    context.lineWidth = 2;
    for (const group of markersInSight(view)) {
        const [x, y] = view.toScreen(group[0].at);
        context.beginPath();
        context.arc(x, y, MARKER_RADIUS, 0, 2 * Math.PI);
        context.stroke();
        if (group.length > 1) {
            context.fillStyle = ink;
            context.fill();
            context.fillStyle = paper;
            context.fillText(group.length > 99 ? "99+" : `${group.length}`, x, y + 0.5);
        }
    }
}
