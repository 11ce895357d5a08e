from sygide.ide.feature import Feature


class Sharing(Feature):
    pass
