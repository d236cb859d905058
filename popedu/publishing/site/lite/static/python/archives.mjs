// Zip archives as folders of Pyodide's file system. A file is inflated when it is first read, and a
// compiled library is linked when it is first imported. Pyodide's own loader does both for every file of a
// wheel, and a notebook uses few of them.

import { inflateSync } from "./fflate.mjs";

const [FOLDER, FILE] = [0o040777, 0o100666];

function* entries(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [short, long] = [(at) => view.getUint16(at, true), (at) => view.getUint32(at, true)];
  const decoder = new TextDecoder();
  let end = bytes.length - 22;
  while (long(end) !== 0x06054b50) end--; // the record that ends the archive
  for (let count = short(end + 10), at = long(end + 16); count > 0; count--) {
    const [deflated, packed, size, header] = [short(at + 10), long(at + 20), long(at + 24), long(at + 42)];
    const path = decoder.decode(bytes.subarray(at + 46, at + 46 + short(at + 28)));
    const read = () => {
      const start = header + 30 + short(header + 26) + short(header + 28);
      const data = bytes.subarray(start, start + packed);
      return deflated ? inflateSync(data, { out: new Uint8Array(size) }) : data;
    };
    if (!path.endsWith("/")) yield { path, size, deflated, read };
    at += 46 + short(at + 28) + short(at + 30) + short(at + 32);
  }
}

// Files that are there already are replaced. Returns the archive's files: { path, deflated, contents }, the
// last only once the file has been read.
export function mount(FS, bytes, folder) {
  FS.mkdirTree(folder);
  const [root, { MEMFS }, files] = [FS.lookupPath(folder).node, FS.filesystems, [...entries(bytes)]];
  const child = (parent, name, mode) => {
    if (!Object.hasOwn(parent.contents, name)) MEMFS.createNode(parent, name, mode, 0);
    return parent.contents[name];
  };
  for (const file of files) {
    const parts = file.path.split("/");
    const name = parts.pop();
    const node = child(parts.reduce((parent, part) => child(parent, part, FOLDER), root), name, FILE);
    Object.defineProperty(node, "contents", {
      get: () => (file.contents ??= file.read()),
      set: (to) => (file.contents = to),
    });
    node.usedBytes = file.size;
    node.mtime = 0; // bytecode records its source's time, which must be the same at each start
  }
  return files;
}

// Those of these paths that are files under a folder, each with a function that reads it.
export function existing(FS, folder, paths) {
  const root = FS.lookupPath(folder).node;
  return paths.flatMap((path) => {
    const node = path.split("/").reduce((parent, part) => parent?.contents[part], root);
    return node ? [[path, () => new Uint8Array(node.contents.subarray(0, node.usedBytes))]] : [];
  });
}
