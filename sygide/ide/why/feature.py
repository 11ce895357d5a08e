from sygide.ide.feature import Feature


class Why(Feature):
    pass
