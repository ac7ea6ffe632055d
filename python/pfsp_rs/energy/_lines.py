"""Picks the kind of line that a call needs, and refuses what does not combine."""

from pfsp_rs.energy._line import Line
from pfsp_rs.energy._machines import model_of
from pfsp_rs.energy._model import EnergyModel
from pfsp_rs.energy._tariff import Tariff
from pfsp_rs.energy._timed import Terms, TimedLine
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _checks
from pfsp_rs.search._scaled import check_instance

_NO_TERMS = Terms()


def line_for(
    instance: Instance, model: EnergyModel | None, mode: str, terms: Terms = _NO_TERMS
) -> Line:
    check_instance(instance)
    instance._refuse_choices("the energy model")
    model = model_of(instance) if model is None else model
    if not isinstance(model, EnergyModel):
        raise InputError(f"model must be an EnergyModel, not {model!r}")
    if (reason := timed_by(instance, model, terms)) is None:
        return Line(instance, model, mode)
    if instance._held_until is not None:
        raise InputError("the energy model and planning again do not combine")
    if instance.flow != "buffered":
        raise InputError(f"flow {instance.flow!r} and {reason} do not combine in an energy plan")
    if model.truncate_times:
        raise InputError(f"truncate_times (--published) and {reason} do not combine")
    if terms.keep_due_dates not in (True, False):
        raise InputError(f"keep_due_dates must be True or False, not {terms.keep_due_dates!r}")
    if terms.keep_due_dates and instance.due_dates is None:
        raise InputError("keep_due_dates needs due dates, and the instance has none")
    if terms.max_power is not None:
        terms = terms._replace(max_power=_checks.positive("max_power", terms.max_power))
    if (tariff := terms.tariff) is not None:
        if not isinstance(tariff, Tariff):
            raise InputError(f"tariff must be a Tariff, such as read_tariff gives, not {tariff!r}")
        instance = tariff._fitted(instance)
        doubts = [doubt for doubt in tariff._doubts if doubt not in instance.doubts]
        if doubts or tariff._files:
            files = (*instance._files, *tariff._files)
            instance = instance._with(doubts=(*instance.doubts, *doubts), _files=files)
    return TimedLine(instance, model, mode, terms)


def timed_by(instance: Instance, model: EnergyModel, terms: Terms = _NO_TERMS) -> str | None:
    """The name of something that makes it matter when work runs."""
    reasons = {
        "a tariff": terms.tariff is not None,
        "max_power": terms.max_power is not None,
        "keep_due_dates": terms.keep_due_dates,
        "restart_time": model.restart_time is not None,
        **dict.fromkeys(instance._rules_in_use, True),
        "starts": terms.moments is not None,
    }
    return next((name for name, applies in reasons.items() if applies), None)
