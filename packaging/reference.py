"""Writes the reference of the installed gpci package, from its docstrings, as one page of HTML."""

import argparse
from pathlib import Path

import pdoc.doc
import pdoc.render


def page() -> str:
    package = pdoc.doc.Module.from_name("gpci")
    for member in package.members.values():
        if isinstance(member, pdoc.doc.Class):
            # Scene and Document are made of parts, which pdoc would leave out as someone else's.
            inner = member.members.values()
            member.own_members = [one for one in inner if one.taken_from[0].startswith("gpci")]
            member.inherited_members = {}
    pdoc.render.configure(search=False, show_source=False)
    return pdoc.render.html_module(package, {"gpci": package})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", nargs="?", type=Path, default=Path("build/reference.html"))
    out = parser.parse_args().out
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(page(), encoding="utf-8")
    print(out)


if __name__ == "__main__":
    main()
