"""How summaries and messages put a plan's figures, and what those rest on."""

from pfsp_rs.energy._model import KJ_IN_A_KWH, EnergyModel
from pfsp_rs.energy._tariff import Tariff
from pfsp_rs.instance import Instance
from pfsp_rs.model import _rules, _text
from pfsp_rs.writing._summary import Lines

_STUDY = EnergyModel()


def time_text(instance: Instance, time: float) -> str:
    return _text.amount(_text.rounded(time, 7), instance.time_unit)


def deadline_text(instance: Instance, time: float) -> str:
    text, clock = _text.amount(time, instance.time_unit), instance._wall_clock
    return text if clock is None else f"{_text.moment(time, instance.time_unit, clock)}, at {text}"


def energy_text(kj: float, instance: Instance, model: EnergyModel) -> str:
    assumed = "" if instance.time_unit or model.time_unit else ", with times taken as seconds"
    return f"{kj:,.2f} kJ ({kj / KJ_IN_A_KWH:,.3f} kWh){assumed}"


def saving_text(tariff: Tariff, cost: float, earliest: float, peak: float) -> str:
    saved = 0 if abs(earliest - cost) <= 1e-9 * abs(earliest) else earliest - cost
    share = f" ({saved / earliest:.1%})" if earliest > 0 else ""
    return (
        f"{tariff._amount(saved)}{share} against the same order and speeds run as early as"
        f" possible, at {tariff._amount(earliest)} and a peak of {peak:,.6g} kW"
    )


def assumptions(instance: Instance, model: EnergyModel, tariff: Tariff | None) -> Lines:
    lines = []
    if defaults := _study_defaults(instance, model):
        advice = "Give your own on a Machines sheet, or as arguments of the model"
        lines.append(("Assumed", f"the study's defaults, not a plant's: {defaults}. {advice}"))
    if tariff is not None:
        unit = f"{tariff.unit}/kWh" if tariff.unit else "for a kWh"
        periods = _text.counted(len(tariff.prices), "period")
        lines.append(("Tariff", f"{tariff.name or periods}; {unit}"))
    return lines


def _study_defaults(instance: Instance, model: EnergyModel) -> str:
    own = model.machine_speeds
    if all(_rules.for_each_machine("machine_speeds", own, instance.machine_names, callable)):
        return ""
    found = []
    if model.base_power == _STUDY.base_power:
        found.append(f"{model.base_power:g} kW a machine at speed 1")
    if model.speeds == _STUDY.speeds:
        found.append("machines that run at up to 3 times their speed")
    elif model.speeds != (1,) and (model.beta, model.gamma) == (_STUDY.beta, _STUDY.gamma):
        found.append("its formula for the time at each speed")
    return ", and ".join(found)
