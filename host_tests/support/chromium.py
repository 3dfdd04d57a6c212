"""Which Chromium, and its options, for the least work that still shows the page as it is."""

import shutil

# The shell draws the same pages without building a browser's window around each.
_PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, _PROGRAMS)), None)

# Each window would start a second renderer for an address bar that nobody sees.
_UNSEEN = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,WebUIReloadButton,"
    "PreloadTopChromeWebUI,SpareRendererForSitePerProcess"
)
# Our list takes the place of Playwright's, from which these are needed.
_PLAYWRIGHTS = (
    "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,"
    "HttpsFirstBalancedModeAutoEnable,LensOverlay,MediaRouter,OptimizationHints,PaintHolding,"
    "Translate,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch"
)
LEAN = [
    "--disable-gpu",  # emulating one costs a third more
    "--disable-software-rasterizer",
    f"--disable-features={_UNSEEN},{_PLAYWRIGHTS}",
]
