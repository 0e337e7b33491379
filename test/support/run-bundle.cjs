// Usage: node run-bundle.cjs <folder of bundle-setup.js> <arguments of rolebook>
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const v8 = require('node:v8');
const { Script } = require('node:vm');

const [folder] = process.argv.splice(2, 1);
const filename = join(folder, 'bundle.js');
const cache = join(folder, 'bundle.cache');
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });

if (!cachedData) process.on('exit', () => writeFileSync(cache, script.createCachedData()));

// Rolebook tunes the garbage collector to save memory. Any changed flag makes V8 reject cached code:
// this script's, and Node's own in each new thread.
v8.setFlagsFromString = () => {};

// Without an inspector, Rolebook leaves out the full collection that follows its start.
process.features.inspector = false;

script.runInThisContext()(require);
