"""What each name of a statement may be, by its place in the statement."""

from collections.abc import Iterable

from sygide.core.symbols import Symbol
from sygide.sygmart.language.expressions import Choices, Expressions
from sygide.sygmart.language.files import Piece
from sygide.sygmart.language.scope import Scope
from sygide.sygmart.language.variables import Pool, pool_of
from sygide.sygmart.language.words import Words

_BEFORE_A_LABEL = {False: ("/", ";"), True: ("/", ";", ":", "!", "#", "@")}  # in a schema; in a result


class Reading:
    def __init__(self, piece: Piece, scope: Scope) -> None:
        self.piece, self.scope = piece, scope
        self.words = words = Words(piece.statement)
        self.points = Pool()
        self.choices: Choices = {}
        self._read_form(piece.form)
        for i in words.names():
            if symbol := scope.file.declared.get(words[i].start):
                self.choices[i] = [pool_of([symbol])]
        key = scope.variables.matches(piece.key) if piece.form in ("entry", "address") else []
        Expressions(words, scope, self.points, self.choices).read(key)

    def _offer(self, names: Iterable[int], *pools: Pool) -> None:
        self.choices.update(dict.fromkeys(names, pools))

    def _read_form(self, form: str) -> None:
        words, scope = self.words, self.scope
        colon = words.find(":")
        if form == "rule":
            self._read_body(colon + 1)
            if colon == len(words) and (model := scope.file.bodies.get(words[0].start)):
                self.points = Reading(model, scope).points
            self._read_controls(colon)
        elif form == "arc":
            self._read_body(colon + 1)
            self._offer((i for i in words.names(0, colon) if words[i - 1].text != "%"), scope.grammars)
        elif form == "procedure":
            self._declare_points(words.names(1, colon), "parameter")
        elif form == "step":
            third = words.find("/", words.find("/", words.find("/") + 1) + 1)
            self._offer(words.names(third), scope.rules)
        elif form == "address":
            arrows = [i for i in range(len(words)) if words[i].text == "->" and not words[i].depth]
            self._offer(words.names(arrows[-1] if arrows else len(words)), scope.rules)
        elif form == "aggregate":
            self._offer(words.names(1, 3), scope.blocks)
            block = scope.blocks.matches(words[2].text)
            self._offer(words.names(3), scope.below(block, "variable"), scope.blocks)
        elif form.isupper():
            self._read_keyword(form, words.find("&") + 1)

    def _read_keyword(self, keyword: str, at: int) -> None:
        words, scope = self.words, self.scope
        rest = list(words.names(at + 1))
        self._offer([at])
        if keyword == "REFER":
            self._offer(rest)
            self._offer(rest[:1], scope.declarations.definitions)
        elif keyword in ("INIT", "FIN"):
            self._offer(rest, scope.rules)
        elif keyword == "NOMGRAM":
            self._offer(rest, scope.grammars)
        elif keyword in ("GRAM", "ENTREE"):
            end = words.find(":", at + 2)
            walk = min(words.find(",", at, depth=1), end)
            self._offer(words.names(at + 1, walk))
            self._offer(words.names(walk, end), scope.grammars)
        elif keyword == "MATRICE":
            self._offer(rest)
        elif keyword == "PROC":
            self._offer(i for i in rest if not words[i].depth)
        elif keyword not in ("SGRM", "SINON"):
            self._offer((i for i in rest if not words[i].depth), scope.parts)

    # TELESI's rules

    def _read_controls(self, end: int) -> None:
        """What stands between a rule's name and its colon: calls, `$HLT` and `$TRF`."""
        words, scope = self.words, self.scope
        control, grammar, in_roots = "", self.piece.grammar, False
        for i in range(1, end):
            token, after = words[i], words[i + 1]
            if token.text == "/":
                grammar = self.piece.grammar
                in_roots = words[i + 2].text == "," or words[i + 2].kind == "dimension"
            elif token.text == ";" or token.kind == "dimension":
                in_roots = True
            elif token.kind != "name":
                continue
            elif not token.depth:
                control, grammar = token.text.upper(), self.piece.grammar
                self._offer([i])
            elif after.text == ":" or words[i - 1].text == "%":
                self._offer([i])
            elif control == "TRF":
                self._offer([i], scope.grammars)
            elif control == "HLT" or (token.depth > 1 and not in_roots):
                self._offer([i], scope.file.rules_of(grammar), scope.rules)
            elif in_roots:
                self._offer([i], self.points)
            else:
                grammar = scope.grammars.get(token.text)
                self._offer([i], scope.grammars, self.points)

    def _read_body(self, start: int) -> None:
        """Each tree has a shape, then after a slash what concerns each point, then after another the rest."""
        words, slashes, in_result, list_end = self.words, 0, False, 0
        shapes, labels = [], []
        for i in range(start, len(words)):
            token, before = words[i], words[i - 1].text
            if not token.depth and (token.text == "=>" or token.kind == "dimension"):
                slashes, in_result = 0, in_result or token.text == "=>"
            elif not token.depth and token.text == "/":
                slashes += 1
            elif token.kind != "name" or i < list_end:
                continue
            elif not slashes and before == "&":
                self._offer([i])
                list_end = words.find(")", i, token.depth)
            elif not slashes:
                shapes.append(i)
            elif slashes == 1 and not token.depth and before in _BEFORE_A_LABEL[in_result]:
                labels.append(i)
        self._declare_points(shapes, "point")
        self._offer(labels, self.points, self.scope.formats, self.scope.variables, self.scope.builtins)

    def _declare_points(self, names: Iterable[int], kind: str) -> None:
        owner = self.words[0]
        detail = f"of {owner.text}" if owner.kind == "name" else "of an arc"
        for i in names:
            token = self.words[i]
            if not self.points.declares(token.text):
                path = self.scope.file.source.path
                self.points.add(token.text, Symbol(kind, token.text, path, token.start, detail))
            self._offer([i], self.points)
