"""The `lean` sun's series, fitted to the full engine over 2000–2100. Regenerate with
`python -m istiwa_tools.engine.fit_lean`.

Each is a value on day 0 and its change in 4096 days, then sine terms as amplitude, period and
phase. Values are angles as in fixed.py; periods and phases are in 1/4096 day.
"""

# fmt: off
SERIES = (
    (  # mean sun
        67192258, 20734,
        1051, 27846181, 18218189,  # the Moon's node
        81, 748016, 42583,  # half a year
    ),
    (85687832, -25576),  # anomaly
    (459513, -131),  # centre
    (4792, 0),  # second centre
    (  # obliquity
        5625428, -350,
        613, 27846181, 25175133,  # the Moon's node
        38, 748016, 603672,  # half a year
    ),
    (  # lead
        -280, 3,
        479, 1633829, 1122427,  # 1 Jupiter − 1 Earth
        431, 120957, 97992,  # the lunar month
        368, 1195871, 1139735,  # 2 Venus − 2 Earth
        321, 2391742, 542516,  # 1 Venus − 1 Earth
        182, 816915, 299838,  # 2 Jupiter − 2 Earth
        175, 17746285, 10214682,  # 1 Jupiter − 0 Earth
        173, 357438814, 191772521,  # 8 Venus − 13 Earth
        165, 5959417, 2547144,  # 2 Venus − 3 Earth
        143, 1597309, 132181,  # 2 Mars − 2 Earth
        120, 23609370, 19130053,  # 2 Mars − 1 Earth
        106, 1799502, 788695,  # 2 Jupiter − 1 Earth
        98, 27846181, 18290681,  # the Moon's node
        79, 12120920, 10517013,  # 3 Venus − 5 Earth
        76, 1706756, 1124337,  # 3 Venus − 4 Earth
        72, 498701, 488998,  # three times the anomaly
        45, 797247, 139940,  # 3 Venus − 3 Earth
        37, 856334, 257993,  # 3 Jupiter − 2 Earth
        29, 3694531, 64667,  # 3 Mars − 2 Earth
        26, 1548664, 996543,  # 1 Saturn − 1 Earth
        23, 1686669, 893120,  # the lunar month against the anomalistic
        19, 3194618, 2557067,  # 1 Mars − 1 Earth
        17, 44069806, 16736456,  # 1 Saturn − 0 Earth
    ),
)
