// Copied to dist/. Loads a command's chunks, from V8's compiled code where this very Node built them.
// Resolving and compiling them took as long as most commands' own work.
const { existsSync, readFileSync } = require('node:fs');
const { join, sep } = require('node:path');
const { Script } = require('node:vm');

const SOURCES = join(__dirname, 'commands');
const COMPILED = join(__dirname, `compiled-${process.version}-${process.platform}-${process.arch}`);
const isCompiled = existsSync(COMPILED);
const modules = new Map();

function scriptOf(name, cachedData) {
  const filename = SOURCES + sep + name;
  const source = `(function (exports, require, module, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  return new Script(source, { filename, cachedData });
}

/** As `require`, where a path is that of a chunk. */
function load(id) {
  if (!id.startsWith('./')) return require(id);
  const name = id.slice(2);
  if (!modules.has(name)) {
    const module = { exports: {} };
    modules.set(name, module);
    const script = scriptOf(name, isCompiled ? readFileSync(COMPILED + sep + name) : undefined);
    script.runInThisContext()(module.exports, load, module, SOURCES);
  }
  return modules.get(name).exports;
}

module.exports = { load, scriptOf, SOURCES, COMPILED };
