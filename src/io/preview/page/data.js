// The run's data as the command wrote it, and the same made ready to draw.
"use strict";

/**
 * A path is its kind, and then the x and y of each vertex: in steps, from the vertex before or from
 * the origin. A shape is its number of vertices, whether it has arcs, and its paths. A feature is
 * its FID, its name, whether it is locked, its input and its result.
 * @typedef {[number, number, ...number[][]]} StoredShape
 * @typedef {[string, string, number, StoredShape, StoredShape]} StoredFeature
 *
 * @typedef {object} Run
 * @property {string} title
 * @property {?string} crs
 * @property {number} degrees  in a unit of longitude and latitude; 0 for planar coordinates
 * @property {number} radius  of the globe, in metres
 * @property {Point} origin
 * @property {number} step
 * @property {?number} reach  of full detail from the origin, if anything was left out
 * @property {number} verticesShown
 * @property {number} vertexTotal
 * @property {number} problemTotal
 * @property {Record<string, any>} report  as -report writes it
 * @property {{name: string, isBarrier: boolean, features: StoredFeature[]}[]} layers
 * @property {{kind: string, reason: string, layer: string, fid: string, at: Point,
 *             shapes: StoredShape[]}[]} problems
 */

/**
 * @typedef {[number, number]} Point
 * @typedef {[number, number, number, number]} Box  west, south, east, north
 * @typedef {{kind: number, xy: Float64Array, box: Box}} Path
 * @typedef {{vertices: number, hasArcs: boolean, paths: Path[]}} Shape
 * @typedef {{layer: string, fid: string, name: string, fixed: string, input: Shape, result: Shape}}
 *     Feature  `fixed` is "locked", "barrier" or ""
 * @typedef {{kind: string, reason: string, layer: string, fid: string, at: Point, shape: Shape}}
 *     Problem
 */

const POINT = 0, RING = 2;

/** @param {string} id */
function element(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Run} */
const run = JSON.parse(element("data").textContent ?? "");
element("data").remove();

/** @returns {Box} */
function emptyBox() {
    return [Infinity, Infinity, -Infinity, -Infinity];
}

/** @param {Box} box @param {number} x @param {number} y */
function growBox(box, x, y) {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
}

/** @param {Box} a @param {Box} b */
function boxesMeet(a, b) {
    return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/** @param {Shape[]} shapes */
function boxOfShapes(shapes) {
    const all = emptyBox();
    for (const {box} of shapes.flatMap(shape => shape.paths)) {
        growBox(all, box[0], box[1]);
        growBox(all, box[2], box[3]);
    }
    return all;
}

/** @param {number[]} stored @returns {Path} */
function decodePath(stored) {
    const xy = new Float64Array(stored.length - 1), box = emptyBox();
    for (let i = 0, x = 0, y = 0; i < xy.length; i += 2) {
        xy[i] = run.origin[0] + (x += stored[i + 1]) * run.step;
        xy[i + 1] = run.origin[1] + (y += stored[i + 2]) * run.step;
        growBox(box, xy[i], xy[i + 1]);
    }
    return {kind: stored[0], xy, box};
}

/** @param {StoredShape} stored @returns {Shape} */
function decodeShape([vertices, hasArcs, ...paths]) {
    return {vertices, hasArcs: hasArcs > 0, paths: paths.map(decodePath)};
}

/** @type {Feature[]} */
const features = run.layers.splice(0).flatMap(layer => layer.features.map(
    ([fid, name, isLocked, input, result]) => ({
        layer: layer.name, fid, name,
        fixed: layer.isBarrier ? "barrier" : isLocked ? "locked" : "",
        input: decodeShape(input), result: decodeShape(result),
    })));

/** @type {Problem[]} */
const findings = run.problems.map(
    ({shapes, ...rest}) => ({...rest, shape: decodeShape(shapes[0])}));
const problems = findings.filter(({kind}) => kind !== "removed");
const removals = findings.filter(({kind}) => kind === "removed");

/** The square that has every vertex, or null if all do. @type {?Box} */
const detailBox = run.reach === null ? null : [
    run.origin[0] - run.reach, run.origin[1] - run.reach,
    run.origin[0] + run.reach, run.origin[1] + run.reach];

/** The run's lengths, which are metres on a globe, in one unit of y. */
const lengthPerUnit = run.degrees ? run.degrees * run.radius * Math.PI / 180 : 1;

/** @param {Feature} feature @param {string} mode */
function shapeShown(feature, mode) {
    return mode === "input" || feature.fixed === "barrier" ? feature.input : feature.result;
}
