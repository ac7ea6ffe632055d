"""Whether the algorithms differ at all.

Each test is a two-way analysis of variance on its own kind of ranks, which also corrects it for
ties. SciPy has Friedman's test alone, and not for two algorithms.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.stats import chi2, f

from pfsp_rs.model._types import Floats


class Outcome(NamedTuple):
    statistic: float
    df1: int
    df2: int | None
    p_value: float


@dataclass(frozen=True)
class Variation:
    """How scores vary within instances: between the algorithms, and otherwise."""

    scores: Floats
    between: float
    residual: float

    @classmethod
    def of(cls, scores: Floats) -> "Variation":
        centred = scores - scores.mean(axis=1, keepdims=True)
        effects = centred.mean(axis=0)
        between, residual = len(scores) * (effects**2).sum(), ((centred - effects) ** 2).sum()
        return cls(centred, float(between), float(residual))

    @property
    def unanimous(self) -> bool:
        """Whether all instances give the same scores, which leaves no variance to divide by."""
        return self.residual == 0

    def chi_square(self) -> Outcome:
        instances, df = len(self.scores), self.scores.shape[1] - 1
        share = self.between / (self.between + self.residual) if self.between else 0.0
        statistic = instances * df * share
        return Outcome(statistic, df, None, float(chi2.sf(statistic, df)))

    def f_test(self) -> Outcome:
        instances, df1 = len(self.scores), self.scores.shape[1] - 1
        df2 = df1 * (instances - 1)
        if self.between == 0:
            return Outcome(0.0, df1, df2, 1.0)
        if self.unanimous:
            return Outcome(math.inf, df1, df2, self._chance_of_agreeing())
        statistic = (instances - 1) * self.between / self.residual
        return Outcome(statistic, df1, df2, float(f.sf(statistic, df1, df2)))

    def _chance_of_agreeing(self) -> float:
        """The exact chance that every other instance orders the algorithms as the first does."""
        ties = np.unique(self.scores[0], return_counts=True)[1]
        log_orders = math.lgamma(ties.sum() + 1) - sum(math.lgamma(count + 1) for count in ties)
        return math.exp(-log_orders * (len(self.scores) - 1))
