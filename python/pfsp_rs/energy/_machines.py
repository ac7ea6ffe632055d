"""The energy model that a plant's table of machines gives."""

import os
from pathlib import Path

from pfsp_rs.energy._model import EnergyModel
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.reading import _formats, _frame, _sources
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.power import is_power, power_in
from pfsp_rs.search._scaled import check_instance


def read_machines(path: "str | os.PathLike[str] | object", instance: Instance) -> EnergyModel:
    """The model in a table of machines that is not in the instance's own file.

    Args:
        path: A file, or a polars or pandas frame, with a row for each machine or for each of its
            speeds.
        instance: The line. The table may list other machines too.
    """
    check_instance(instance)
    return read_model(path, instance, Options())


def read_model(source: object, instance: Instance, options: Options) -> EnergyModel:
    line = instance.machine_names, instance.time_unit
    if _frame.is_frame(source):
        return EnergyModel(**power_in([_frame.frame_table(source, options)], *line))
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a path or a data frame, not {type(source).__name__}")
    with _sources.naming(file := Path(source).expanduser()):
        tables = _formats.side_tables(_formats.load(file), options)
        return EnergyModel(**power_in([*filter(is_power, tables)] or tables[:1], *line))


def model_of(instance: Instance) -> EnergyModel:
    """That of the instance's own file, or else the study's."""
    if isinstance(instance._power, str):
        raise InputError(instance._power)
    return EnergyModel(**(instance._power or {}))
