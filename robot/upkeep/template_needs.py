"""What a template or a phrase asks for, as read from its text."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

import jinja2
from jinja2 import meta, nodes


@dataclass
class Needs:
    """What the text of a template or a phrase asks for."""

    variables: set[str] = field(default_factory=set)
    filters: set[str] = field(default_factory=set)
    codes: set[str] = field(default_factory=set)
    families: set[str] = field(default_factory=set)  # starts of codes, as in say("verdict-" ~ kind)
    templates: set[str] = field(default_factory=set)
    macros: set[tuple[str, str]] = field(default_factory=set)  # a template, and a macro of it


def _parsed(source: str) -> nodes.Template:
    """Text that does not parse asks for nothing: `Words.check` names that mistake."""
    try:
        return jinja2.Environment().parse(source)
    except jinja2.TemplateSyntaxError:
        return jinja2.Environment().parse("")


def exports_of(source: str) -> set[str]:
    """The macros and variables that other templates can take from this one."""
    tree = _parsed(source)
    assigned = {name.name for name in tree.find_all(nodes.Name) if name.ctx == "store"}
    return assigned | {macro.name for macro in tree.find_all(nodes.Macro)}


@cache
def needs_of(*sources: str) -> Needs:
    needs = Needs()
    for tree in map(_parsed, sources):
        needs.filters |= set(_filters_in(tree))
        needs.variables |= _variables_in(tree)
        needs.templates |= set(filter(None, meta.find_referenced_templates(tree)))
        needs.macros |= set(_macros_in(tree))
        for code in _codes_said_in(tree):
            if isinstance(code, nodes.Const):
                needs.codes.add(code.value)
            elif isinstance(code, nodes.Concat) and isinstance(code.nodes[0], nodes.Const):
                needs.families.add(code.nodes[0].value)
    return needs


def _variables_in(tree: nodes.Template) -> set[str]:
    """Jinja finds them by compiling, so it gets a stand-in for each filter and test."""
    assert tree.environment
    for used in tree.find_all(nodes.Filter):
        tree.environment.filters[used.name] = _stand_in
    for test in tree.find_all(nodes.Test):
        tree.environment.tests[test.name] = _stand_in
    return meta.find_undeclared_variables(tree) - _names_bound_in(tree)


def _stand_in(*_: object, **__: object) -> bool:
    return False


def _names_bound_in(tree: nodes.Template) -> set[str]:
    """Jinja counts as undeclared what a block takes from the top of its own template."""
    return {
        *(node.target for node in tree.find_all(nodes.Import)),
        *(macro.name for macro in tree.find_all(nodes.Macro)),
        *(macro for _, macro in _macros_in(tree)),
        *(name.name for name in tree.find_all(nodes.Name) if name.ctx == "store"),
    }


def _filters_in(tree: nodes.Template) -> Iterator[str]:
    for node in tree.find_all(nodes.Filter):
        yield node.name
        if node.name == "map" and node.args and isinstance(node.args[0], nodes.Const):
            yield node.args[0].value


def _codes_said_in(tree: nodes.Template) -> Iterator[nodes.Expr]:
    for call in tree.find_all(nodes.Call):
        if isinstance(call.node, nodes.Name) and call.node.name in ("say", "say_each"):
            yield from call.args[:1]


def _macros_in(tree: nodes.Template) -> Iterator[tuple[str, str]]:
    """Each macro that is taken from another template, with that template's name."""
    imported = {}
    for node in tree.find_all(nodes.Import):
        if isinstance(node.template, nodes.Const):
            imported[node.target] = node.template.value
    for access in tree.find_all(nodes.Getattr):
        if isinstance(access.node, nodes.Name) and access.node.name in imported:
            yield imported[access.node.name], access.attr
    for taking in tree.find_all(nodes.FromImport):
        if isinstance(taking.template, nodes.Const):
            for name in taking.names:
                yield taking.template.value, name if isinstance(name, str) else name[0]
