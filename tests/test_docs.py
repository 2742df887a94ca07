"""The manual's examples run, and its links and names lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

from tests.support.texts import ROOT
from turnstock.cli.app import run
from turnstock.common.fields import fields_of
from turnstock.model.settings import POLICIES, Settings

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
}
BLOCK = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^turnstock (.*)", re.MULTILINE)


@pytest.mark.parametrize(
    "page", [name for name, text in PAGES.items() if "```python" in text or COMMAND.search(text)]
)
def test_the_examples_run(page, tmp_path, monkeypatch, little_work):
    monkeypatch.chdir(tmp_path)
    for language, file_name, text in BLOCK.findall(PAGES[page]):
        if file_name:
            Path(file_name).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, {"__name__": "__main__"})
        for line in COMMAND.findall(text):
            words = shlex.split(line, comments=True)
            skips_search = ["--evaluate"] * (words[0] == "study")  # searches have their own tests
            assert run(words + skips_search) == 0, line


def test_every_link_leads_to_a_file_and_a_heading():
    for page, text in PAGES.items():
        for file, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (ROOT / page).parent / file if file else ROOT / page
            assert target.exists(), (page, file)
            if heading:
                titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
                plain = (re.sub(r"[^\w -]", "", title.lower()) for title in titles)
                assert heading in [title.replace(" ", "-") for title in plain], page


def test_the_model_names_every_setting_and_policy():
    names = [*fields_of(Settings), *POLICIES]
    assert [name for name in names if f"`{name}`" not in PAGES["docs/model.md"]] == []
