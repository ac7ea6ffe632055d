"""Energy models to test with."""

import numpy as np
from hypothesis import strategies as st

from pfsp_rs.energy import EnergyModel

MODES = ["machine", "job", "operation"]
models = st.builds(
    EnergyModel,
    speeds=st.sampled_from([(1, 2, 3), (0.5, 1.25), (2,)]),
    beta=st.sampled_from([0.9, 1]),
    gamma=st.sampled_from([0.1, 0, 1.5]),
    power_exponent=st.sampled_from([3, 2, 0.5]),
    idle_power=st.sampled_from([0, 0, 0.4, 9]),
    truncate_times=st.booleans(),
)


def every_operation(instance, speeds, mode):
    speeds = np.array(speeds)
    return np.broadcast_to(
        speeds[:, None] if mode == "job" else speeds, instance.times.shape
    ).tolist()
