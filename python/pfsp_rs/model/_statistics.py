"""The names of the tests and corrections, apart from the libraries that run them."""

TESTS = {"friedman": "Friedman", "aligned-friedman": "aligned Friedman", "quade": "Quade"}
OMNIBUS = {"friedman": "Friedman", "iman-davenport": "Iman-Davenport"} | TESTS
METHODS = {
    "conover": "Conover's test",
    "z": "a z-test on mean aligned ranks",
    "quade-t": "Quade's t-test",
    "sign": "the exact sign test",
}
CORRECTIONS = {
    "bonferroni": "Bonferroni",
    "holm": "Holm",
    "sidak": "Sidak",
    "hommel": "Hommel",
    "fdr-bh": "FDR-BH",
    "fdr-by": "FDR-BY",
}
