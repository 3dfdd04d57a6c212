"""How far a simulated clock strays in a year offline, after 30 days of syncs.

Run with `PYTHONPATH=host_tests .venv/bin/python host_tests/bench/drift.py`; it takes minutes.
"""

import math

from support.timekeeping import DAY_S, HOUR_S, Rig

STEPS_A_DAY = 6


def run_in_weather(rig, days, daily_c, seasonal_c):
    """The worst error in s. The year is hottest on 1 April."""
    worst_ms = 0
    for _ in range(days * STEPS_A_DAY):
        day = rig.true_ms / 1000 / DAY_S
        swing_c = daily_c * math.sin(math.tau * day)
        rig.set(temperature_c=25 + swing_c + seasonal_c * math.sin(math.tau * day / 365.25))
        worst_ms = max(worst_ms, rig.worst_error_ms(24 * HOUR_S / STEPS_A_DAY, looks=1))
    return worst_ms / 1000


def measure(name, daily_c, seasonal_c):
    # Learning in the hottest month is the worst case.
    with Rig(start="2027-03-17T00:00:00+07:00", rtc_ppm=2, rtc_ppm_per_c=0.1) as rig:
        online_s = run_in_weather(rig, 30, daily_c, seasonal_c)
        drift_ppb, rtc_error_s = rig.status["drift_ppb"], rig.rtc_error_s()
        rig.execute("app.wifi.configure(dict(app.config, wifi_ssid=''))")
        offline_s = run_in_weather(rig, 365, daily_c, seasonal_c)
        print(
            f"{name}: online {online_s:.3f} s, learned {drift_ppb} ppb, offline {offline_s:.2f} s,"
            f" uncorrected {rig.rtc_error_s() - rtc_error_s:.1f} s",
            flush=True,
        )


if __name__ == "__main__":
    measure("constant", 0, 0)
    measure("±5 °C daily, ±3 °C seasonal", 5, 3)
