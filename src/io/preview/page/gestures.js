// Mouse, pen and fingers: drag, wheel, pinch, tap and double tap.
"use strict";

const TAP_PIXELS = 6, DOUBLE_TAP_MILLISECONDS = 350;

/**
 * @typedef {object} GestureHandlers  All places are pixels of the target.
 * @property {(from: Point, to: Point, zoom: number) => void} move
 * @property {(at: Point) => void} tap
 * @property {(at: Point) => void} hover
 */

/** The middle of the pointers, and how far the first two are apart. @param {Point[]} pointers */
function grip([a, b = a]) {
    /** @type {Point} */
    const middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    return {middle, span: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1};
}

/** @param {HTMLElement} target @param {GestureHandlers} handlers */
function watchGestures(target, handlers) {
    /** @type {Map<number, Point>} */
    const pointers = new Map();
    let travelled = 0, lastTap = {time: -Infinity, at: /** @type {Point} */ ([0, 0])};

    /** @param {MouseEvent} event @returns {Point} */
    const pixelOf = event => [event.offsetX, event.offsetY];

    target.addEventListener("pointerdown", event => {
        if (event.button !== 0)
            return;
        travelled = pointers.size === 0 ? 0 : Infinity;
        pointers.set(event.pointerId, pixelOf(event));
        target.setPointerCapture(event.pointerId);
    });
    target.addEventListener("pointermove", event => {
        if (!pointers.has(event.pointerId))
            return handlers.hover(pixelOf(event));
        const before = grip([...pointers.values()]);
        const after = grip([...pointers.set(event.pointerId, pixelOf(event)).values()]);
        travelled += grip([before.middle, after.middle]).span;
        handlers.move(before.middle, after.middle, after.span / before.span);
    });
    target.addEventListener("pointerup", event => {
        if (!pointers.delete(event.pointerId) || travelled > TAP_PIXELS)
            return;
        const at = pixelOf(event);
        const isSecond = event.timeStamp - lastTap.time < DOUBLE_TAP_MILLISECONDS &&
            grip([at, lastTap.at]).span < 4 * TAP_PIXELS;
        lastTap = {time: isSecond ? -Infinity : event.timeStamp, at};
        if (isSecond)
            handlers.move(at, at, event.shiftKey ? 0.5 : 2);
        else
            handlers.tap(at);
    });
    target.addEventListener("pointercancel", event => pointers.delete(event.pointerId));
    target.addEventListener("wheel", event => {
        event.preventDefault();
        // A touchpad's pinch comes as a wheel with Ctrl, in small steps.
        const pixels = event.deltaY * (event.deltaMode ? 33 : event.ctrlKey ? 4 : 1);
        handlers.move(pixelOf(event), pixelOf(event), 0.5 ** clamp(pixels / 200, -1, 1));
    }, {passive: false});
}
