"""A job: reads typed or pasted coordinates."""

from istiwa.settings.coordinates import parse_pair
from istiwa.settings.slips import in_indonesia


async def run(text: str) -> object:
    latitude, longitude = parse_pair(text)
    inside = in_indonesia(latitude, longitude)
    return {"latitude": latitude, "longitude": longitude, "in_indonesia": inside}
