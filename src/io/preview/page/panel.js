// The words and numbers of the page. Whatever comes from the data is set as text, never as markup.
"use strict";

const PROBLEMS_PER_PAGE = 100;

/** @param {number} value */
function formatNumber(value, digits = 3) {
    return value.toLocaleString("en", Number.isInteger(value) ? {} :
        {maximumSignificantDigits: Math.max(digits, Math.ceil(Math.log10(Math.abs(value))))});
}

/** @param {number} length */
function formatLength(length) {
    if (!/^met(re|er)$/i.test(run.report.unit))
        return `${formatNumber(length, 4)} ${run.report.unit ?? ""}`.trim();
    return length >= 1000 ? `${formatNumber(length / 1000, 4)} km` : `${formatNumber(length, 4)} m`;
}

/** @param {number} count @param {string} noun */
function formatCount(count, noun) {
    return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {Element} parent @param {string} tag */
function addText(parent, tag, text = "") {
    const child = parent.appendChild(document.createElement(tag));
    child.textContent = text;
    return child;
}

/** @param {string} id @param {string[][]} rows  of a term and its value */
function addRows(id, rows) {
    for (const [term, value] of rows) {
        addText(element(id), "dt", term);
        addText(element(id), "dd", value);
    }
}

function showFigures() {
    const {report} = run;
    const percent = (/** @type {number} */ share) => `${formatNumber(100 * (share || 0))}%`;
    addRows("figures", [
        ["Tolerance", formatLength(report.tolerance)],
        ["Moved at most", formatLength(report.max_deviation)],
        ["Features", formatNumber(report.features)],
        ["Vertices in", formatNumber(report.input_vertices)],
        ["Vertices out", `${formatNumber(report.output_vertices)} ` +
            `(${percent(report.output_vertices / report.input_vertices)})`],
        ["Length left as it was", percent(report.unsmoothed_share)],
        ...report.precision ? [["Grid", formatNumber(report.precision, 6)]] : [],
        ...report.min_area ? [["Small parts removed", formatNumber(report.removed_paths)]] : [],
    ]);
    addRows("all-figures", Object.entries(report)
        .filter(([key, value]) => typeof value === "number" && key !== "format_version")
        .map(([key, value]) => [key.replaceAll("_", " "), formatNumber(value, 6)]));
}

function showRemarks() {
    const hints = run.report.hints.map((/** @type {{text: string}} */ hint) => hint.text);
    for (const text of new Set([...run.report.warnings, ...hints])) {
        addText(element("remark-list"), "li", text);
        element("remarks").hidden = false;
    }
    element("left-out").hidden = !detailBox;
    element("left-out").textContent = "This layer is too large for one page. Of " +
        `${formatNumber(run.vertexTotal)} vertices in input and result, ` +
        `${formatNumber(run.vertexTotal - run.verticesShown)} are left out, all outside the ` +
        "frame. There lines are coarse, and points and small shapes are missing.";
}

/** @param {{layer: string, fid: string}} owner */
function describeOwner({layer, fid}) {
    return `${layer}, FID ${fid}`;
}

/** @param {Problem} problem */
function describeProblem({kind, reason}) {
    return `${kind[0].toUpperCase()}${kind.slice(1).replaceAll("_", " ")}: ${reason}`;
}

/** @param {(problem: Problem) => void} visit */
function listMoreProblems(visit) {
    const list = element("problems"), end = list.children.length + PROBLEMS_PER_PAGE;
    for (const problem of problems.slice(list.children.length, end)) {
        const button = addText(addText(list, "li"), "button");
        addText(button, "span", describeProblem(problem));
        addText(button, "span", describeOwner(problem)).className = "faint";
        button.onclick = () => visit(problem);
    }
    element("more-problems").hidden = list.children.length === problems.length;
    element("more-problems").onclick = () => listMoreProblems(visit);
}

/** @param {(problem: Problem) => void} visit  goes to a problem that was chosen from the list */
function showPanel(visit) {
    const layers = run.report.layers.map((/** @type {{name: string}} */ layer) => layer.name);
    document.title = `${run.title} - toposmooth preview`;
    element("title").textContent = run.title;
    element("subtitle").textContent = `${layers.join(", ")} \u00b7 ${run.crs ?? "no CRS"}` +
        (run.report.zooms ? ` \u00b7 zoom ${run.report.zooms.at(-1).zoom}` : "");
    element("key-fixed").hidden = !features.some(feature => feature.fixed);
    element("key-removed").hidden = removals.length === 0;
    if (removals.length < run.report.removed_paths)
        element("key-removed").append(` (the first ${formatNumber(removals.length)})`);
    element("problem-count").textContent = run.problemTotal === 0 ? "No problems" :
        formatCount(run.problemTotal, "problem") +
        (problems.length < run.problemTotal ? `, ${formatNumber(problems.length)} shown` : "");
    showFigures();
    showRemarks();
    listMoreProblems(visit);
}

/** @param {Feature} feature */
function describeVertices({fixed, input, result}) {
    if (fixed)
        return `${formatNumber(input.vertices)} vertices, ${fixed}`;
    return `${formatNumber(input.vertices)} vertices in, ${formatNumber(result.vertices)} out`;
}

/** @param {?(Feature | Problem)} picked */
function showPicked(picked) {
    element("picked").hidden = !picked;
    element("problems").querySelector("[aria-current]")?.removeAttribute("aria-current");
    if (picked && "reason" in picked) {
        element("picked-name").textContent = describeProblem(picked);
        element("picked-text").textContent = describeOwner(picked);
        const item = element("problems").children[problems.indexOf(picked)];
        item?.children[0].setAttribute("aria-current", "true");
    } else if (picked) {
        element("picked-name").textContent = picked.name;
        element("picked-text").textContent =
            `${describeOwner(picked)}\n${describeVertices(picked)}`;
    }
}

/** Shows a bar of a round length, and one for the tolerance. @param {View} view */
function showScale(view) {
    const pixels = view.scale / lengthPerUnit, most = 120 / pixels, {tolerance} = run.report;
    const power = 10 ** Math.floor(Math.log10(most));
    const length = power * ([5, 2].find(multiple => multiple * power <= most) ?? 1);
    element("scale-bar").style.width = `${length * pixels}px`;
    element("scale-text").textContent =
        formatLength(length) + (run.degrees ? " north to south" : "");
    element("tolerance-bar").style.width = `${tolerance * pixels}px`;
    element("tolerance-bar").hidden = tolerance * pixels > view.width / 2;
    element("tolerance-text").textContent = `tolerance ${formatLength(tolerance)}`;
}

/** Shows as many digits as a pixel can tell. @param {View} view @param {Point} pixel */
function showPosition(view, pixel) {
    const digits = clamp(Math.ceil(Math.log10(view.scale)), 0, 15);
    element("position").textContent =
        view.toMap(pixel).map(value => value.toFixed(digits)).join(", ");
}
