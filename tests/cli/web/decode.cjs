// usage: node decode.cjs topojson FILE | pmtiles FILE | tiles
// Prints what the libraries of web maps make of a file, as JSON. "tiles" reads a list of
// [zoom, x, y, bytes in base 64] from standard input.
"use strict";
const fs = require("node:fs");
const zlib = require("node:zlib");

const load = name => import(require.resolve(name));

async function topojson(path) {
    const client = require("topojson-client"), d3 = await load("d3-geo");
    const topology = JSON.parse(fs.readFileSync(path, "utf8"));
    return Object.fromEntries(Object.entries(topology.objects).map(([name, object]) => {
        const {features} = client.feature(topology, object);
        return [name, {features, steradians: features.map(d3.geoArea),
                       neighbours: client.neighbors(object.geometries)}];
    }));
}

async function decodeTiles(list) {
    const {VectorTile, classifyRings} = await load("@mapbox/vector-tile");
    const {default: Pbf} = await load("pbf");
    const pairs = path => path.map(({x, y}) => [x, y]);
    return list.flatMap(([zoom, x, y, bytes]) => {
        const tile = new VectorTile(new Pbf(bytes[0] === 0x1f ? zlib.gunzipSync(bytes) : bytes));
        return Object.values(tile.layers).flatMap(layer => Array.from(layer, (_, i) => {
            const feature = layer.feature(i), paths = feature.loadGeometry();
            const {id, type, properties, extent} = feature;
            const parts = type === 3 ? classifyRings(paths).map(rings => rings.map(pairs)) :
                paths.map(pairs);
            return {zoom, x, y, layer: layer.name, id, type, properties, extent, parts};
        }));
    });
}

function tiles() {
    const list = JSON.parse(fs.readFileSync(0, "utf8"));
    return decodeTiles(list.map(([zoom, x, y, text]) => [zoom, x, y, Buffer.from(text, "base64")]));
}

// Asks for the children of each tile that is there.
async function pmtiles(path) {
    const bytes = new Uint8Array(fs.readFileSync(path)).buffer;
    const archive = new (require("pmtiles").PMTiles)({
        getKey: () => path,
        getBytes: async (offset, length) => ({data: bytes.slice(offset, offset + length)}),
    });
    const {minZoom, maxZoom} = await archive.getHeader(), list = [], waiting = [[0, 0, 0]];
    for (const [zoom, x, y] of waiting) {
        const tile = await archive.getZxy(zoom, x, y);
        if (tile)
            list.push([zoom, x, y, Buffer.from(tile.data)]);
        for (let i = 0; i < 4 && zoom < maxZoom && (tile || zoom < minZoom); i++)
            waiting.push([zoom + 1, 2 * x + i % 2, 2 * y + (i >> 1)]);
    }
    return decodeTiles(list);
}

({topojson, tiles, pmtiles})[process.argv[2]](process.argv[3])
    .then(result => console.log(JSON.stringify(result)));
