"""The comparison of Tsiftsoglou, Marinakis and Marinaki (2026), rerun."""
