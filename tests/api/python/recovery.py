"""Recovers from errors as a program would."""

import importlib
from typing import Any

# The parser exists only while the test runs.
settings: Any = importlib.import_module("settings")

WRONG = b"a = 1;\nb = ;\nc = = 3;\nd = \xff 4;\nf ="


def leaves(tree: Any) -> list[Any]:
    nested = [getattr(child, "children", [child]) for child in tree.root.children]
    return [leaf for children in nested for leaf in children]


def errors_have_places_and_repairs() -> None:
    _, errors = settings.Settings().recover(WRONG)
    assert [(error.line, error.column) for error in errors] == [(2, 5), (3, 5), (4, 5), (5, 4)]
    assert WRONG[errors[0].offset:errors[0].end] == b";"
    assert errors[0].expected == [settings.Terminal.NUMBER]
    assert errors[0].help == "Number is missing" and "= help: Number is missing\n" in errors[0].report("input")
    mended = bytearray(WRONG)
    for error in reversed(errors):
        assert error.is_repaired
        mended[error.repair_start:error.repair_end] = error.replacement
    settings.Settings().parse(bytes(mended))


def the_tree_is_whole() -> None:
    tree, _ = settings.Settings().recover(WRONG, lossless=True)
    values = [setting.field("value") for setting in tree.root.fields("settings")]
    assert [value.text for value in values] == ["1", "", "3", "4", ""]
    assert [value.is_missing for value in values] == [False, True, False, False, True]
    assert "".join(leaf.text for leaf in leaves(tree)) == WRONG.decode(errors="replace")
    assert [leaf.text for leaf in leaves(tree) if leaf.is_skipped and not leaf.is_ignored] == ["=", "\ufffd"]


def the_options_are_obeyed() -> None:
    tree, errors = settings.Settings().recover(WRONG, max_errors=2)
    assert len(errors) == 2 and len(tree.root.fields("settings")) == 5
    tree, errors = settings.Settings().recover("a = 1", start="setting")
    assert tree.root.name == "setting" and [error.replacement for error in errors] == [b";"]


def funcs_stop_at_the_first_error() -> None:
    calls: list[str] = []
    parser = settings.Settings()
    parser.on_set = lambda: calls.append("set")
    parser.recover(WRONG)
    assert calls == ["set"]


errors_have_places_and_repairs()
the_tree_is_whole()
the_options_are_obeyed()
funcs_stop_at_the_first_error()
