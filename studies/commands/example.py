"""`example`: the bundled studies."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..display.blocks import ReportSection, Table
from ..display.result import Result
from ..errors import InputError, suggest
from ..files import write_files, writing_in

# A study is NAME.toml, and the files that it refers to are NAME-*.*.
EXAMPLES = Path(__file__).parent.parent / "examples"


@dataclass(frozen=True)
class ExampleResult(Result):
    """`path` and `text` are those of the study that was named, if one was."""

    kind = "example"
    titles: Mapping[str, str]
    path: Path | None = None
    text: str | None = field(default=None, repr=False)

    def __fspath__(self) -> str:
        """So that the result can stand for its study: `bedfast.run(bedfast.example("oil-line"))`."""
        if self.path is None:
            raise InputError(f"example: name one of {', '.join(self.titles)}.")
        return str(self.path)

    def fields(self) -> dict[str, Any]:
        return {
            "examples": [{"name": name, "title": title} for name, title in self.titles.items()],
            "text": self.text,
        }

    def sections(self) -> list[ReportSection]:
        return [
            ReportSection(
                "Bundled studies", [Table("examples", "", ("name", "title"), list(self.titles.items()))]
            )
        ]


def example(name: str | None = None, *, out: str | os.PathLike[str] | None = None) -> ExampleResult:
    """List the bundled studies, or fetch one. With `out`, copy it and its data files into that folder."""
    texts = {path.stem: path.read_text(encoding="utf-8") for path in sorted(EXAMPLES.glob("*.toml"))}
    titles = {stem: tomllib.loads(text)["title"] for stem, text in texts.items()}
    if name is None:
        if out is not None:
            raise InputError(f"example: name the study to write, one of {', '.join(titles)}.")
        return ExampleResult(titles)
    if name not in titles:
        raise InputError(f"example: there is none named {name}. {suggest(name, titles)}")
    folder = EXAMPLES if out is None else Path(out)
    if out is not None:
        data = (path for path in EXAMPLES.glob(f"{name}-*.*") if path.suffix != ".toml")
        contents = {path.name: path.read_bytes() for path in (EXAMPLES / f"{name}.toml", *data)}
        missing = {file: content for file, content in contents.items() if not os.path.lexists(folder / file)}
        for file in contents.keys() - missing.keys():
            with writing_in(folder):
                same = (folder / file).is_file() and (folder / file).read_bytes() == contents[file]
            if not same:
                raise InputError(
                    f"{folder / file}: this differs from the example, and would be lost. "
                    f"Move it, or choose another folder."
                )
        write_files(folder, missing)
    return ExampleResult({name: titles[name]}, folder / f"{name}.toml", texts[name])
