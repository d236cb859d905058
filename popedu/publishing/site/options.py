"""The options that every way of building the site takes. This imports little, so that --help is quick."""

import argparse
import re
from pathlib import Path


def add_site_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--address", help="where the site will be published; adds copies for Colab")
    add("--repository", metavar="OWNER/NAME", help="whose gh-pages branch will hold it; adds links to Colab")
    add("--pyodide", metavar="FOLDER", type=Path, help="host these files of Pyodide's, and use no other site")
    add("--no-browser-edition", action="store_true", help='leave out "Run in your browser"')
    add("--frames", metavar="N", type=_count, help="to record of each explorer (default: 500)")
    add("--cache", metavar="FOLDER", type=Path, help="keeps the sliders' recordings for the next build")


def _count(text: str) -> int:
    if not re.fullmatch(r"[1-9]\d{0,3}", text):
        raise argparse.ArgumentTypeError(f"give a whole number from 1 to 9999, not {text!r}")
    return int(text)
