"""A file, as the library reads it with the user's choices."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from pfsp_rs.app import _settings
from pfsp_rs.app._settings import Choices
from pfsp_rs.app._uploads import Upload
from pfsp_rs.app._words import Fields, Offers
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.io._read import layout_of
from pfsp_rs.reading._parts import Part
from pfsp_rs.reading._typed.calendar import parse_rules
from pfsp_rs.reading._typed.parallel import parse_parallel


class Reading(NamedTuple):
    """It has an instance or an error."""

    parts: list[Part]
    doubts: list[str]
    offers: Offers
    instance: Instance | None
    error: str | None

    @property
    def tables(self) -> list[Part]:
        return [part for part in self.parts if part.kind == "table"]


def read(source: Upload, choices: Choices) -> Reading:
    offers: Offers = {}
    given = _settings.values(_settings.among(choices, _settings.READING))
    try:
        given |= parse_rules(defaultdict(lambda: None, given))
        given["parallel"] = parse_parallel(given.get("parallel"))
        layout = layout_of(source.path, Fields(**given, offers=offers))
    except InputError as error:
        return Reading([], [], offers, None, source.named(str(error)))
    if (instance := layout._instance) is not None:
        name = (instance.name or "").replace(source.path.name, source.stem)
        instance = replace(instance, name=name)
    failure = layout.error and source.named(layout.error)
    return Reading(layout.parts, layout.doubts, offers, instance, failure)
