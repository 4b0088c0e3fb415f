"""Store the site's figures with a palette: they look the same, at two fifths of the size."""

import hashlib
import shutil
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from PIL import Image
from sphinx.application import Sphinx


def setup(app: Sphinx) -> None:
    app.connect("build-finished", _use_palettes)


def _use_palettes(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        kept = Path(app.doctreedir) / ".palettes"
        kept.mkdir(exist_ok=True)
        with ThreadPoolExecutor() as threads:
            list(threads.map(partial(_use_palette, kept), Path(app.outdir).glob("_images/*.png")))


def _use_palette(kept: Path, file: Path) -> None:
    """Choosing the colours is slow, so the result is kept under the original's name and digest."""
    done = kept / f"{hashlib.sha256(file.name.encode() + file.read_bytes()).hexdigest()[:32]}.png"
    if not _is_whole(done):
        with Image.open(file) as image:
            if not _is_opaque_plot(image):
                return
            # Of Pillow's methods, this one errs least, and keeps white exact.
            image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(done)
    shutil.copyfile(done, file)


def _is_whole(file: Path) -> bool:
    try:
        with Image.open(file) as image:
            image.verify()
    except (OSError, SyntaxError):  # Pillow's error for a wrong checksum
        return False
    return True


def _is_opaque_plot(image: Image.Image) -> bool:
    """A photograph needs its colours, and a transparent figure its alpha channel."""
    if "Matplotlib" not in image.info.get("Software", ""):
        return False
    return image.convert("RGBA").getchannel("A").getextrema() == (255, 255)
