"""Finds the texts that need a translation.

`python -m tests.support.texts PATH...` prints those below PATH that have none, as JSON to fill in.
"""

import ast
import json
import sys
from pathlib import Path

from turnstock_resources import FOLDER

ROOT = Path(__file__).parents[2]
TEXT_ARGUMENTS = {"tr": 1, "N_": 1, "declare": 1, "trn": 2}
DECLARED_TEXTS = {"unit", "help", "group"}


def source_files(*paths):
    for path in map(Path, paths or (ROOT / "core", ROOT / "desktop")):
        yield from [path] if path.is_file() else sorted(path.rglob("*.py"))


def calls(*paths):
    for path in source_files(*paths):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call):
                yield path, getattr(node.func, "id", getattr(node.func, "attr", "")), node


def marked_texts(*paths):
    found = {}
    for _, name, call in calls(*paths):
        arguments = call.args[: TEXT_ARGUMENTS.get(name, 0)]
        if name == "declare":
            arguments += [word.value for word in call.keywords if word.arg in DECLARED_TEXTS]
        found |= {node.value: None for node in arguments if isinstance(node, ast.Constant)}
    return [text for text in found if text]


def catalogues():
    return {
        path.name: json.loads(path.read_text(encoding="utf-8"))
        for path in sorted((FOLDER / "translations" / "nl").glob("*.json"))
    }


def untranslated(*paths):
    known = {text for entries in catalogues().values() for text, dutch in entries.items() if dutch}
    return [text for text in marked_texts(*paths) if text not in known]


if __name__ == "__main__":
    print(json.dumps(dict.fromkeys(untranslated(*sys.argv[1:]), ""), indent=1, ensure_ascii=False))
