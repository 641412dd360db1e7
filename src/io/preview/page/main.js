// The state of the page, and what each control does to it.
"use strict";

// A map of few vertices is drawn again for every frame. A larger one is moved as a picture, which
// has a margin round the screen, and drawn again when it comes to rest.
const MOST_LIVE_VERTICES = 8000, REST_MILLISECONDS = 120, MARGIN_SHARE = 0.25;

// How many pixels the tolerance takes in a close look.
const CLOSE_PIXELS = 12;

const map = element("map");
const closeScale = CLOSE_PIXELS * lengthPerUnit / run.report.tolerance;
const mostScale = 2 / run.step;
const extent = boxOfShapes(features.filter(f => f.fixed !== "barrier").map(f => f.input));
if (extent[0] > extent[2])
    growBox(extent, ...run.origin);

let view = new View(run.origin, 1, ...mapSize());
let mode = "both";
/** @type {?(Feature | Problem)} */
let picked = null;
let painted = {view, work: 0};
let frame = 0, rest = 0;

/** @param {string} id */
function checkbox(id) {
    return /** @type {HTMLInputElement} */ (element(id));
}

/** @returns {Point} */
function mapSize() {
    return [map.clientWidth || 1, map.clientHeight || 1];
}

function wholeView() {
    return view.fitted(extent, mostScale);
}

// ---- Drawing ----

function paintLines() {
    const wide = view.widened(painted.work > MOST_LIVE_VERTICES ? MARGIN_SHARE : 0);
    const painter = new Painter(element("lines"), wide);
    paintFeatures(painter, mode, {
        vertices: checkbox("vertices").checked,
        problems: checkbox("markers").checked,
        picked: picked && ("reason" in picked ? picked.shape : shapeShown(picked, mode)),
    });
    painted = {view: wide, work: painter.work};
}

function paintFrame() {
    const [left, top] = view.toScreen(painted.view.toMap([0, 0]));
    element("lines").style.transform = `matrix(${view.scaleX / painted.view.scaleX}, 0, 0, ` +
        `${view.scale / painted.view.scale}, ${left}, ${top})`;
    element("marks").hidden = !checkbox("markers").checked || problems.length === 0;
    if (!element("marks").hidden)
        paintMarkers(new Painter(element("marks"), view));
    showScale(view);
}

function paintAll() {
    paintLines();
    paintFrame();
}

/** The address keeps the view, so that reloading after another run shows the same place. */
function comeToRest() {
    paintAll();
    history.replaceState(null, "", `#${[...view.centre, view.scale].join("/")}`);
    map.removeAttribute("aria-busy");
}

/** @param {View} next */
function show(next) {
    view = next;
    map.setAttribute("aria-busy", "true");
    clearTimeout(rest);
    rest = setTimeout(comeToRest, REST_MILLISECONDS);
    frame ||= requestAnimationFrame(() => {
        frame = 0;
        if (painted.work <= MOST_LIVE_VERTICES)
            paintLines();
        paintFrame();
    });
}

// ---- Actions ----

/** @returns {Point} */
function middle() {
    return [view.width / 2, view.height / 2];
}

/** @param {Point} from @param {Point} to @param {number} zoom */
function move(from, to, zoom) {
    show(view.moved(from, to, clamp(view.scale * zoom, wholeView().scale / 4, mostScale)));
}

/** @param {number} right @param {number} down */
function pan(right, down) {
    move([view.width / 2 + right, view.height / 2 + down], middle(), 1);
}

/** Goes to the vertex nearest to the centre, close enough to see what the run did there. */
function lookClosely() {
    let nearest = view.centre, least = Infinity;
    for (const {xy} of features.flatMap(feature => feature.fixed ? [] : feature.input.paths)) {
        for (let i = 0; i < xy.length; i += 2) {
            const distance = Math.hypot(xy[i] - view.centre[0], xy[i + 1] - view.centre[1]);
            if (distance < least)
                [nearest, least] = [[xy[i], xy[i + 1]], distance];
        }
    }
    show(view.at(nearest, clamp(closeScale, wholeView().scale, mostScale)));
}

/** @param {string} next */
function setMode(next) {
    mode = next;
    for (const radio of element("modes").querySelectorAll("input"))
        radio.checked = radio.value === mode;
    element("keys").className = mode;
    element("key-input").hidden = mode === "result";
    element("key-result").hidden = mode === "input";
    paintAll();
}

/** @param {?(Feature | Problem)} next */
function pick(next) {
    picked = next;
    showPicked(picked);
    paintAll();
}

/** @param {Problem} problem */
function visit(problem) {
    show(view.at(problem.at, clamp(closeScale, view.scale, mostScale)));
    pick(problem);
}

/** @param {number} step  1 for the next problem, and -1 for the one before */
function visitNeighbour(step) {
    const now = problems.findIndex(problem => problem === picked);
    const next = problems.at(now < 0 ? Math.min(step, 0) : (now + step) % problems.length);
    if (next)
        visit(next);
}

/** From afar, a marker of several problems zooms in on them. @param {Point} at */
function tap(at) {
    const showsRemovals = mode === "both" && view.isClose();
    const group = checkbox("markers").checked ? problemsAt(view, at, showsRemovals) : [];
    const box = emptyBox();
    group.forEach(problem => growBox(box, ...problem.at));
    if (group.length > 1 && view.scale < closeScale)
        show(view.fitted(box, Math.min(closeScale, mostScale)));
    else if (group.length > 0)
        pick(group[(group.findIndex(problem => problem === picked) + 1) % group.length]);
    else
        pick(featureAt(view, at, mode));
}

/** @param {boolean} isDark */
function setDark(isDark) {
    checkbox("dark").checked = document.documentElement.classList.toggle("dark", isDark);
}

// ---- Controls ----

/** These keys mean something else to the other controls. @type {Record<string, () => void>} */
const mapKeys = {
    "arrowleft": () => pan(-100, 0),
    "arrowright": () => pan(100, 0),
    "arrowup": () => pan(0, -100),
    "arrowdown": () => pan(0, 100),
    " ": () => setMode(mode === "input" ? "result" : "input"),
    "enter": () => tap(middle()),
};

/** @type {Record<string, () => void>} */
const pageKeys = {
    "+": () => move(middle(), middle(), 2),
    "=": () => move(middle(), middle(), 2),
    "-": () => move(middle(), middle(), 0.5),
    "0": () => show(wholeView()),
    "c": lookClosely,
    "1": () => setMode("input"),
    "2": () => setMode("both"),
    "3": () => setMode("result"),
    "v": () => checkbox("vertices").click(),
    "n": () => visitNeighbour(1),
    "p": () => visitNeighbour(-1),
    "escape": () => pick(null),
};

/** @param {KeyboardEvent} event */
function onKey(event) {
    const key = event.key.toLowerCase();
    const isOnMap = event.target === map || event.target === document.body;
    const action = pageKeys[key] ?? (isOnMap ? mapKeys[key] : null);
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
        event.preventDefault();
        action();
    }
}

/** The view in the address, if that has one with something of this map in it. */
function savedView() {
    const [x, y, scale] = location.hash.slice(1).split("/").map(Number);
    const saved = view.at([x, y], Math.min(scale, mostScale));
    return scale > 0 && boxesMeet(saved.box(), extent) ? saved : null;
}

function start() {
    const darkness = matchMedia("(prefers-color-scheme: dark)");
    setDark(darkness.matches);
    darkness.onchange = () => (setDark(darkness.matches), paintAll());
    element("switches").onchange = () => (setDark(checkbox("dark").checked), paintAll());
    element("modes").onchange = ({target}) =>
        setMode(/** @type {HTMLInputElement} */ (target).value);
    for (const [name, key] of Object.entries({in: "+", out: "-", all: "0", close: "c"}))
        element(`zoom-${name}`).onclick = pageKeys[key];
    // After a click on one of the map's controls, the keys still belong to the map.
    for (const id of ["modes", "zoom"])
        element(id).addEventListener("pointerup", () => setTimeout(() => map.focus()));
    addEventListener("keydown", onKey);
    addEventListener("resize", () => show(view.resized(...mapSize())));
    addEventListener("hashchange", () => show(savedView() ?? view));
    watchGestures(map, {move, tap, hover: at => showPosition(view, at)});
    showPanel(visit);
    view = savedView() ?? wholeView();
    painted.work = run.verticesShown;
    setMode(mode);
}

start();
