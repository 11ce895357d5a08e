"""The workbench's features, in the order of their tabs."""

from sygide.ide.adoption import Adoption
from sygide.ide.debugging.feature import Debugging
from sygide.ide.editing.feature import Editing
from sygide.ide.feature import Feature
from sygide.ide.feedback.feature import Feedback
from sygide.ide.inspection.feature import Inspection
from sygide.ide.sharing.feature import Sharing
from sygide.ide.views.feature import Views
from sygide.ide.why.feature import Why

FEATURES: tuple[type[Feature], ...] = (
    Views,
    Debugging,
    Editing,
    Why,
    Inspection,
    Feedback,
    Sharing,
    Adoption,
)
