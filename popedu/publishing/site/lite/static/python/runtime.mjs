// Starts Pyodide with the packages of python.json. The same code runs in a browser and under Node, whose
// differences are in `host`:
//   locate(url)              an address that Pyodide can load
//   fetch(file), fetchNow    the bytes of { url, sha256?, size? }; the second blocks, for an import
//   kept(key)                bytes from an earlier start, or nothing
//   tell(message)            progress

import { existing, mount } from "./archives.mjs";
import { zipSync } from "./fflate.mjs";

const BYTECODE = "/bytecode";
export const bytecodeKey = (each) => `${each.sha256}-bytecode`;
const librariesKey = (each) => `${each.sha256}-libraries`;
export const keysOf = (each) => [each.sha256, bytecodeKey(each), librariesKey(each)];

// For each library that it links, Emscripten goes through its own table of all symbols, for those still
// unresolved: an eighth of the start. Moved to the table's prototype, the others are found but passed over.
function symbolTidier(table) {
  const resolved = Object.create(null);
  Object.setPrototypeOf(table, resolved);
  return () => {
    for (const [name, symbol] of Object.entries(table)) {
      if (symbol.value !== -1 && delete table[name]) resolved[name] = symbol;
    }
  };
}

export async function start(listed, host) {
  const library = `/lib/python${listed.python}`;
  const [mounted, made] = [new Set(), []];
  let FS;

  function install(each, archive, bytecode, libraries) {
    const folder = each.name === "stdlib" ? library : `${library}/site-packages`;
    const tag = `.cpython-${listed.python.replace(".", "")}.pyc`;
    const files = mount(FS, archive, folder);
    const ending = (end) => files.filter(({ path }) => path.endsWith(end));
    const pathsOf = (some) => some.map(({ path }) => path);
    const [compiled, binaries] = [pathsOf(ending(".py")).map((path) => path.slice(0, -3) + tag), ending(".so")];
    FS.mkdirTree(BYTECODE + folder);
    const unpacked = bytecode ? mount(FS, bytecode, BYTECODE + folder).filter((file) => !file.deflated) : [];
    const known = libraries ? pathsOf(mount(FS, libraries, folder)) : [];
    const linked = () => [...known, ...pathsOf(binaries.filter((file) => file.contents))];
    mounted.add(each);
    made.push(
      { key: bytecodeKey(each), count: unpacked.length, find: () => existing(FS, BYTECODE + folder, compiled) },
      { key: librariesKey(each), count: known.length, find: () => existing(FS, folder, linked()) },
    );
  }

  async function gather(each) {
    const [archive, bytecode, libraries] = await Promise.all(keysOf(each).map(host.kept));
    if (!archive && !each.atStart) return null;
    const fetched = [archive ?? host.fetch(each), bytecode ?? (each.bytecode && host.fetch(each.bytecode))];
    return Promise.all([each, ...fetched, libraries]);
  }

  function provide(module) {
    const each = listed.packages.find((each) => each.imports.includes(module) && !mounted.has(each));
    if (each) install(each, host.fetchNow(each), each.bytecode && host.fetchNow(each.bytecode));
    return Boolean(each);
  }

  // What saves the next start from compiling or inflating: a package's bytecode, and the compiled libraries
  // that were used. Yields a key and an archive for each of these that has grown.
  function* worthKeeping(level) {
    for (const state of made) {
      const files = state.find();
      if (files.length <= state.count) continue;
      state.count = files.length;
      const contents = Object.fromEntries(files.map(([path, read]) => [path, read()]));
      yield [state.key, zipSync(contents, { level, mtime: "2000-01-01T12:00" })];
    }
  }

  const gathered = Promise.all(listed.packages.map(gather));
  const graphviz = import("./viz.mjs").then((viz) => viz.instance());
  const startup = host.fetch({ url: "startup.py" });
  const { loadPyodide } = await import(`./${listed.core}/pyodide.mjs`);
  const loading = loadPyodide({
    indexURL: host.locate(`${listed.core}/`),
    stdLibURL: host.locate("empty.zip"), // mounted like any package instead, so that it has bytecode
    lockFileContents: listed.lock,
    packageBaseUrl: listed.release ?? host.locate("packages/"),
    env: { PYTHONPYCACHEPREFIX: BYTECODE },
    async fsInit(files) {
      FS = files;
      for (const found of await gathered) if (found) install(...found);
      host.tell({ stage: "starting", done: 1, total: 6 });
    },
  });
  const [pyodide, viz, script] = await Promise.all([loading, graphviz, startup, gathered]);
  pyodide.registerJsModule("graphviz_wasm", {
    render: (dot, engine) => viz.renderString(dot, { engine, format: "json0" }),
  });
  pyodide.registerJsModule("popedu_site", { provide, tidySymbols: symbolTidier(pyodide._module.GOT ?? {}) });
  pyodide.runPython(new TextDecoder().decode(script), { globals: pyodide.toPy({}), filename: "startup.py" });
  return { pyodide, worthKeeping };
}
