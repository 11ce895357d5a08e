from sygide.ide.feature import Feature


class Feedback(Feature):
    pass
