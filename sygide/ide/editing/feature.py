from sygide.ide.feature import Feature


class Editing(Feature):
    pass
