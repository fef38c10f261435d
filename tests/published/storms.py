from tests.published import Comparison
from tests.studies.bed.against_storms import pipe_study, sliding_pf

TITLE = "Sliding in a sea state"
ERRATA = ()
SOURCE = "3,600 storms of 3 h, simulated separately (standard error 5%)"
# H_s, T_p and the depth; the submerged weight of a pipe of 0.55 m; pf.
SIMULATED = (
    (8, 13, 30, 11_102, 0.043),
    (8, 13, 50, 3902, 0.040),
    (8, 13, 80, 1159, 0.038),
    (8, 13, 120, 360, 0.041),
    (6, 10, 40, 1988, 0.050),
    (6, 10, 80, 336, 0.051),
)


def comparisons():
    for height, period, depth, weight, pf in SIMULATED:
        study = pipe_study(weight, 0.55, depth, significant_height=height, peak_period=period)
        quantity = f"pf, H_s {height} m, T_p {period} s, {depth} m deep, w {weight} N/m"
        yield Comparison(quantity, SOURCE, pf, sliding_pf(study), rel=0.2)
