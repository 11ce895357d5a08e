"""The base of the widgets that paint themselves a line at a time."""

from rich.style import Style
from textual.geometry import Region
from textual.scroll_view import ScrollView
from textual.strip import Strip


class LineView(ScrollView):
    base_style = Style()  # `rich_style`, once a frame: Textual works it out from all the ancestors each time

    def render_lines(self, crop: Region) -> list[Strip]:
        self.base_style = self.rich_style
        return super().render_lines(crop)
