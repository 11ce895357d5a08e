"""The course's own words, in each of its languages."""

import os
from contextlib import suppress
from dataclasses import dataclass

from sygide.core.diagnostics import SygideError
from sygide.ide.sharing.settings import read_settings
from sygide.workspace.learning.lessons import LANGUAGES


@dataclass(frozen=True)
class Words:
    lessons: str = "Lessons"
    tally: str = "{done} of {count} done"
    begun: str = "begun"
    open: str = "Open"
    again: str = "Start again"
    other_language: str = "Français"
    back: str = "Back"
    quit: str = "Quit"
    again_text: str = "You will get the lesson as it was at first. Your files will be put aside, not deleted."
    keep: str = "Keep my work"
    put_aside: str = "Your earlier work is in {folder}"
    task: str = "Your turn"
    hint: str = "Hint"
    solution: str = "A solution"
    no_hint: str = "There is no other hint."
    offer: str = "Show a solution?"
    offer_text: str = "You have had every hint."
    not_yet: str = "Not yet"
    show: str = "Show it"
    checks: str = "Checks"
    input: str = "Input"
    yours: str = "Your result"
    goal: str = "Goal"
    nothing: str = "no result"
    running: str = "checking…"
    errors: str = "the grammar has errors"
    unsaved: str = "^s to check your edits"
    passed: str = "Well done! f12 for the next lesson"
    save: str = "Check"
    read: str = "Text"
    next_check: str = "Next check"
    trees: str = "Trees"
    begin: str = "To the exercise"
    scroll: str = "Scroll"


WORDS = {
    "en": Words(),
    "fr": Words(
        lessons="Leçons",
        tally="{done} sur {count}",
        begun="en cours",
        open="Ouvrir",
        again="Recommencer",
        other_language="English",
        back="Retour",
        quit="Quitter",
        again_text="La leçon reviendra à son état initial. Vos fichiers seront mis de côté, pas effacés.",
        keep="Garder mon travail",
        put_aside="Votre ancien travail est dans {folder}",
        task="À vous",
        hint="Indice",
        solution="Une solution",
        no_hint="Il n’y a pas d’autre indice.",
        offer="Voir une solution ?",
        offer_text="Vous avez eu tous les indices.",
        not_yet="Pas encore",
        show="La voir",
        checks="Tests",
        input="Entrée",
        yours="Votre résultat",
        goal="Objectif",
        nothing="aucun résultat",
        running="vérification…",
        errors="la grammaire contient des erreurs",
        unsaved="^s pour vérifier vos modifications",
        passed="Bravo ! f12 pour la suite",
        save="Vérifier",
        read="Texte",
        next_check="Test",
        trees="Arbres",
        begin="Passer à l’exercice",
        scroll="Faire défiler",
    ),
}


def usual_language() -> str:
    """The one last chosen, or else the locale's."""
    with suppress(SygideError):  # The IDE tells of damaged settings as it starts.
        if (chosen := read_settings().get("language")) in LANGUAGES:
            return str(chosen)
    locale = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
    return locale[:2] if locale[:2] in LANGUAGES else LANGUAGES[0]
