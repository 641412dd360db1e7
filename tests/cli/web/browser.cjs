// usage: node browser.cjs CHROMIUM
// Lends a Chromium without network to browser.py. Each line of input is [names, arguments], for a
// method of Playwright's page or of `extras`, and is answered by a line.
"use strict";
const readline = require("node:readline");
const {chromium} = require("playwright-core");

let browser, page, session, incidents;

const extras = {
    async open(address, options) {
        await page?.context().close();
        page = await (await browser.newContext({offline: true, ...options})).newPage();
        session = await page.context().newCDPSession(page);
        incidents = [];
        page.on("pageerror", error => incidents.push(error.stack));
        page.on("console", message => incidents.push(message.text()));
        page.on("dialog", dialog => (incidents.push(dialog.message()), dialog.dismiss()));
        page.on("request", asked => asked.isNavigationRequest() || incidents.push(asked.url()));
        await page.goto(address);
    },
    incidents: () => incidents,
    touch: (type, points) => session.send("Input.dispatchTouchEvent",
                                          {type, touchPoints: points.map(([x, y]) => ({x, y}))}),
};

async function call(names, values) {
    const method = names.pop();
    const owner = names.reduce((object, name) => object[name], method in extras ? extras : page);
    const value = await owner[method](...values);
    return Buffer.isBuffer(value) ? value.toString("base64") : value;
}

async function serve() {
    const args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"];
    browser = await chromium.launch({executablePath: process.argv[2], args});
    for await (const line of readline.createInterface({input: process.stdin})) {
        const answer = await call(...JSON.parse(line)).then(
            value => ({value}), error => ({error: error.message}));
        console.log(JSON.stringify(answer));
    }
    await browser.close();
}

serve();
