// JupyterLite's worker takes this for Pyodide. It keeps downloads and bytecode in the browser, and tells the
// page how far it has come.

import { bytecodeKey, keysOf, start } from "./runtime.mjs";

const locate = (url) => new URL(url, import.meta.url).href;
const tell = (message) => postMessage({ popedu: message });
const keyed = (key) => locate(`kept/${key}`);
// A browser may refuse storage, or run out of it. Python then starts as on a first visit.
const store = globalThis.caches?.open(`popedu ${locate(".")}`).catch(() => null);
const keep = async (key, bytes) => (await store)?.put(keyed(key), new Response(bytes)).catch(() => null);
const progress = { stage: "downloading", done: 0, total: 0 };
const FIRST_IMPORTS = ["numpy", "pandas", "sympy", "popedu"];
const USUAL_SIZE = 4e6; // of a wheel, until its server says

async function kept(key) {
  try {
    const response = await (await store)?.match(keyed(key));
    return response && new Uint8Array(await response.arrayBuffer());
  } catch {
    return undefined;
  }
}

// Only what has the right digest is kept, so a broken download does not outlast a reload.
async function keepIfSound(file, bytes) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  const sound = Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === file.sha256;
  if (sound) keep(file.key ?? file.sha256, bytes);
  return sound;
}

async function download(file) {
  const guess = file.size ?? (file.sha256 ? USUAL_SIZE : 0);
  progress.total += guess;
  const response = await fetch(locate(file.url), { cache: file.sha256 ? "default" : "no-cache" });
  if (!response.ok) throw new Error(`${file.url} could not be fetched (${response.status})`);
  if (!guess) return new Uint8Array(await response.arrayBuffer());
  progress.total += (file.size ?? Number(response.headers.get("Content-Length") ?? guess)) - guess;
  const [reader, parts] = [response.body.getReader(), []];
  for (let part; !(part = await reader.read()).done; ) {
    parts.push(part.value);
    const before = Math.floor(progress.done / 1e6);
    progress.done += part.value.length;
    if (Math.floor(progress.done / 1e6) > before) tell(progress);
  }
  const bytes = new Uint8Array(await new Blob(parts).arrayBuffer());
  if (!(await keepIfSound(file, bytes))) throw new Error(`${file.url} arrived damaged`);
  return bytes;
}

function request(url) {
  const asked = new XMLHttpRequest();
  asked.open("GET", url, false);
  asked.responseType = "arraybuffer";
  asked.send();
  if (asked.status !== 200) throw new Error(`status ${asked.status}`);
  return new Uint8Array(asked.response);
}

function downloadNow(file) {
  tell({ stage: "fetching", name: file.name });
  try {
    const bytes = request(locate(file.url));
    keepIfSound(file, bytes);
    return bytes;
  } catch {
    throw new Error(`${file.name} could not be fetched. Check your connection, then reload the page.`);
  } finally {
    tell({ stage: "fetched" });
  }
}

// A browser drops its compiled copy of Python whenever it asks the server whether the file has changed.
// It need not ask, since the folder is named by its content.
function trustCacheFor(address) {
  const usual = fetch;
  globalThis.fetch = async (wanted, options) => {
    const cached = String(wanted) === address && (await usual(wanted, { ...options, cache: "force-cache" }));
    return cached.ok ? cached : usual(wanted, options);
  };
}

async function forgetOthers(listed) {
  const wanted = new Set(listed.packages.flatMap(keysOf).map(keyed));
  for (const old of (await (await store)?.keys()) ?? []) if (!wanted.has(old.url)) (await store).delete(old);
}

// Busy Python hears no message, and memory can be shared with the page only on a specially set-up server.
// So twice a second it looks whether an address of its own still exists. To stop it, the page revokes that.
function stopSignal() {
  const renew = () => {
    const url = URL.createObjectURL(new Blob(["running"]));
    tell({ stopAddress: url });
    return url;
  };
  let [url, calls, next] = [renew(), 0, 0];
  const revoked = () => {
    next = Date.now() + 500;
    try {
      return !request(url);
    } catch {
      return Boolean((url = renew()));
    }
  };
  setInterval(revoked, 500); // runs only while Python is idle, when there is nothing to stop
  const SIGINT = 2;
  return {
    get 0() {
      return ++calls % 16 === 0 && Date.now() > next && revoked() ? SIGINT : 0;
    },
    set 0(_) {},
  };
}

let started;
export const loadPyodide = () => (started ??= load());
export const startEarly = () => loadPyodide().catch(() => null); // the kernel gets the error when it asks

async function load() {
  try {
    const listed = JSON.parse(new TextDecoder().decode(await download({ url: "python.json" })));
    for (const each of listed.packages) {
      if (each.bytecode) Object.assign(each.bytecode, { key: bytecodeKey(each), name: each.name });
    }
    trustCacheFor(locate(`${listed.core}/pyodide.asm.wasm`));
    const host = { locate, kept, tell, fetch: download, fetchNow: downloadNow };
    const { pyodide, worthKeeping } = await start(listed, host);
    // Every notebook begins with these, so they load while she reads.
    for (const [step, name] of FIRST_IMPORTS.entries()) {
      tell({ stage: "starting", done: step + 2, total: FIRST_IMPORTS.length + 2 });
      pyodide.runPython(`__import__("${name}")`);
    }
    pyodide.setInterruptBuffer(stopSignal());
    setInterval(() => {
      for (const [key, archive] of worthKeeping(0)) keep(key, archive);
    }, 2000);
    forgetOthers(listed);
    tell({ stage: "ready" });
    return pyodide;
  } catch (error) {
    tell({ stage: "failed", reason: String(error.message ?? error) });
    throw error;
  }
}
