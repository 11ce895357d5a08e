from sygide.ide.feature import Feature


class Inspection(Feature):
    pass
