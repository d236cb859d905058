// node compile.mjs KNOWN NEW: start Python and do what a notebook's first cell does. Write its bytecode to the
// folder NEW, reusing what the folder KNOWN has. Compiling every module would double a first visit's download.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { startInNode } from "./node.mjs";

const [known, made] = process.argv.slice(2);
const { pyodide, worthKeeping } = await startInNode(known);
pyodide.runPython(`
import importlib.util, ipywidgets
if importlib.util.find_spec("numpy"):  # not where Pyodide's wheels are only linked
    import matplotlib.pyplot, numpy.random, pandas, piplite, scipy.optimize, sympy
    import popedu as pe
    pe.use_style(), pe.explore, pe.Sheet("05_leslie")
`);
for (const [key, archive] of worthKeeping(6)) writeFileSync(join(made, key), archive);
