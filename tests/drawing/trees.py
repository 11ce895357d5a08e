from hypothesis import strategies as st


@st.composite
def trees(draw, forest=False):
    """Parents in preorder."""
    parents, path = [], [-1]
    for point, climb in enumerate(draw(st.lists(st.integers(0, 3), min_size=not forest, max_size=25))):
        del path[max(1 if forest else 2, len(path) - climb) :]
        parents.append(path[-1])
        path.append(point)
    return tuple(parents)
