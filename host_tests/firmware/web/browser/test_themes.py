from playwright.sync_api import expect

from istiwa.settings.schema import SCHEMA
from istiwa_tools.build.themes import swatches

SHOWS = """colour => {
    const canvas = document.querySelector('canvas[role=img]');
    const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).includes(colour);
}"""


def test_a_theme_is_picked_by_its_swatch_and_reaches_the_wall_and_the_picture(clock, visit):
    assert tuple(swatches()) == SCHEMA["theme"][1][1]
    sim = clock("picow-hub75")
    takmir = visit(sim).log_in("panel")
    chosen = takmir.page.locator("[name=theme][aria-pressed=true]")
    expect(chosen).to_have_text("Zamrud")
    expect(takmir.field("panels_wide")).to_have_count(0)
    takmir.press("theme_classic")
    expect(chosen).to_have_text("Klasik")
    takmir.save()
    red = bytes.fromhex(swatches()["classic"]["clock"][1:])
    takmir.page.wait_for_function(SHOWS, arg=int.from_bytes(red + b"\xff", "little"))
    frame = sim.panel()
    assert tuple(red) in {frame.colour(x, y) for x in range(64) for y in range(32)}
    takmir.page.evaluate("document.documentElement.style.fontSize = '200%'")
    assert takmir.cut_off() == []
