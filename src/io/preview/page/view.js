// What part of the map is on the screen. A view never changes: moving gives a new one.
"use strict";

/** @param {number} value @param {number} least @param {number} most */
function clamp(value, least, most) {
    return Math.min(Math.max(value, least), most);
}

class View {
    /**
     * @param {Point} centre
     * @param {number} scale  pixels in a unit of y
     * @param {number} width  in pixels
     * @param {number} height
     */
    constructor(centre, scale, width, height) {
        this.centre = centre;
        this.scale = scale;
        this.width = width;
        this.height = height;
        // Longitude is narrowed as at the latitude in sight that is nearest to the equator. So a
        // close view has true shapes, and a world map holds still.
        const latitude = Math.max(Math.abs(centre[1]) - height / 2 / scale, 0) * run.degrees;
        this.scaleX = scale * Math.cos(Math.min(latitude, 89) * Math.PI / 180);
    }

    /** @param {Point} place @returns {Point} */
    toScreen([x, y]) {
        return [this.width / 2 + (x - this.centre[0]) * this.scaleX,
                this.height / 2 - (y - this.centre[1]) * this.scale];
    }

    /** @param {Point} pixel @returns {Point} */
    toMap([left, top]) {
        return [this.centre[0] + (left - this.width / 2) / this.scaleX,
                this.centre[1] - (top - this.height / 2) / this.scale];
    }

    /** What is in sight, or within `margin` pixels of it. @returns {Box} */
    box(margin = 0) {
        return [...this.toMap([-margin, this.height + margin]),
                ...this.toMap([this.width + margin, -margin])];
    }

    /** Whether the tolerance is large enough on the screen to see what the run did. */
    isClose() {
        return run.report.tolerance / lengthPerUnit * this.scale > 3;
    }

    /** @param {number} width @param {number} height */
    resized(width, height) {
        return new View(this.centre, this.scale, width, height);
    }

    /** The same picture, with this share of its size added on each side. @param {number} share */
    widened(share) {
        const wide = this.resized(this.width + 2 * Math.round(share * this.width),
                                  this.height + 2 * Math.round(share * this.height));
        wide.scaleX = this.scaleX;
        return wide;
    }

    /** @param {Point} centre @param {number} scale */
    at(centre, scale) {
        return new View(centre, scale, this.width, this.height);
    }

    /**
     * Has this scale, and shows at the pixel `to` what is now at `from`.
     * @param {Point} from @param {Point} to @param {number} scale
     */
    moved(from, to, scale) {
        const [x, y] = this.toMap(from);
        const centreY = y + (to[1] - this.height / 2) / scale;
        const {scaleX} = this.at([x, centreY], scale);
        return this.at([x - (to[0] - this.width / 2) / scaleX, centreY], scale);
    }

    /** Shows the whole of a box, at no more than the scale `most`. @param {Box} box */
    fitted([west, south, east, north], most = Infinity) {
        /** @type {Point} */
        const centre = [(west + east) / 2, (south + north) / 2];
        const filled = 0.9, byHeight = Math.min(filled * this.height / (north - south), most);
        const narrowing = this.at(centre, byHeight).scaleX / byHeight;
        let scale = Math.min(byHeight, filled * this.width / ((east - west) * narrowing));
        scale *= Math.min(1, this.width / ((east - west) * this.at(centre, scale).scaleX));
        return this.at(centre, scale);
    }
}
