"""Commands that take in another file: chapters, figures, and a book's own classes and packages."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from contextlib import suppress

from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.formats.latex.conditionals import choose
from derive.reading.formats.latex.engine import END_FILE, Engine, placed
from derive.reading.formats.latex.files import OpenFile, OutsideFolder
from derive.reading.formats.latex.meanings import Macro, Primitive, primitives, text_of
from derive.reading.tokens import PARAGRAPH, SPACE, Token, spell

_FIGURE = regex(
    r"\.(?:\w+_t(?:ex)?|pgf|tikz|eepic|epic|pic|pictex|pstex|eps|pdf|svg|mps)$"
    r"|(?:^|/)(?:fig(?:ure)?s?|images?|img|pic(?:ture)?s?|plots?|graphics|tikz|abb|bilder)[/\d_.-]",
    re.I,
)
_SYSTEM = regex(
    r"\.(?:sty|cls|clo|def|cfg|fd|ldf|aux|bbl|ind|toc|lof|lot|gls|nls|ent|code\.tex)$|/texmf"
    r"|^(?:glyphtounicode|xy(?:pic)?|(?:pre|post)?pictex|epsf|amssym|amstex|eplain|pstricks|tikz"
    r"|cyracc|random|binhex|insbox|supp-pdf)(?:\.tex)?$"
)
_FIGURE_ENVIRONMENT = regex("figure|picture")
_CONDITIONAL = regex(r"\\if(?!f(?![A-Za-z@]))[A-Za-z@]+")
TAKES_IN = regex(
    r"\\(?:@*[iI]nput|include(?!graphics)|(?:sub)?(?:import|inputfrom|includefrom|file))"
)
_DEFINES = regex(r"\\(?:[egx]?def|let|\w*(?:[cC]ommand|true|false|toggle|bool|environment))")


def start(engine: Engine, file: OpenFile) -> None:
    files, source = engine.files, file.source
    end = source.base + len(source.text)
    engine.stream.push([Token(END_FILE, end, end, False)])
    if files.skimming and not (TAKES_IN.search(source.text) or _DEFINES.search(source.text)):
        macros = (each for each in engine.meanings.values() if isinstance(each, Macro))
        if file is not files.open[0] and not any(map(engine.reaches_input, macros)):
            return
    engine.feed(files.tokens(source), set(_CONDITIONAL.findall(source.text)))


def _open(engine: Engine, file: OpenFile) -> None:
    file.doubts = len(engine.doubts)
    engine.files.open.append(file)
    engine.files.in_package |= file.is_package
    start(engine, file)


def _end_of_file(engine: Engine, mark: Token) -> None:
    files = engine.files
    for depth, file in enumerate(files.open):
        if depth and file.source.base == files.base_of(mark.start):
            del files.open[depth:], engine.doubts[file.doubts :]
            files.in_package = any(each.is_package for each in files.open)
            return


def rest_of_file(engine: Engine) -> int:
    """How many tokens are left before the end of the file that is being read."""
    pending = engine.stream.pending
    return next((i for i, t in enumerate(reversed(pending)) if t.text == END_FILE), len(pending))


def end_input(engine: Engine, call: Token) -> None:
    """TeX still reads the rest of the line, which may hold the \\fi."""
    if engine.doubts:
        if len(engine.doubts) > engine.files.open[-1].doubts and not engine.files.in_package:
            engine.doubts.insert(engine.files.open[-1].doubts, engine.doubts[-1])
        return
    source = engine.files.document.sources.file_at(call.start)
    line = source.line_and_column(max(call.end - 1, call.start))[0]
    file = engine.files.open[-1]
    if line < len(source.line_starts) and not file.is_ending:
        file.is_ending = True
        pending, next_line = engine.stream.pending, source.base + source.line_starts[line]
        first = len(pending) - rest_of_file(engine)
        pending[first:] = [token for token in pending[first:] if token.start < next_line]


def _name(engine: Engine) -> str:
    return text_of(engine.expanded(engine.argument() or [])).strip().strip('"')


def _bare_name(engine: Engine) -> str:
    """The name after a plain \\input, which ends at a space or at a command."""
    name = ""
    while (token := engine.take_expanded()) is not None:
        if token.text == SPACE and name.count('"') % 2 == 0:
            if name:
                break
        elif token.text[0] in "\\{}$" or len(name) > 300:
            engine.stream.push([token])
            break
        else:
            name += token.text
    return name.replace('"', "")


def _folders(engine: Engine) -> list[str]:
    path = engine.meanings.get("\\input@path")
    listed = re.findall(r"\{([^{}]*)\}", spell(path.body)) if isinstance(path, Macro) else []
    return [*engine.files.open[-1].folders, "", *listed]


def _spellings(name: str) -> list[str]:
    return [name] if name.endswith(".tex") else [f"{name}.tex", name]


def _is_no_chapter(engine: Engine, call: Token, name: str) -> str:
    """What a file that is not at hand seems to be, if it is not part of the text."""
    groups = engine.scopes.groups[-20:]
    if (
        _FIGURE.search(name)
        or call.text == "\\includestandalone"
        or any(_FIGURE_ENVIRONMENT.search(group.opener) for group in groups)
    ):
        return "a figure"
    in_preamble = not engine.in_document and any(".cls" in each for each in engine.files.loaded)
    if _SYSTEM.search(name) or engine.files.in_package or (in_preamble and "/" not in name):
        return "a file of the TeX system"
    return "optional" if engine.doubts else ""


def _take_in(engine: Engine, call: Token, name: str, folder: str | None = None) -> None:
    files = engine.files
    folders = files.open[-1].folders if folder is None else (folder, *files.open[-1].folders)
    shown = os.path.join(folder or "", name)
    try:
        target = files.find(_spellings(name), _folders(engine) if folder is None else [folder])
        if target is None:
            raise DeriveError("there is no such file")
        _open(engine, OpenFile(files.read(target), target, folders, target.suffix == ".sty"))
    except DeriveError as error:
        guess = _is_no_chapter(engine, call, shown)
        message = f"{call.text}{{{shown}}} was not read: {error}"
        files.note(call.start, message + f"; it seems to be {guess}" * bool(guess), not guess)


def _input(engine: Engine, call: Token) -> None:
    if brace := engine.stream.accept("{"):
        engine.stream.push([brace])
    _take_in(engine, call, _name(engine) if brace else _bare_name(engine))


def _is_left_out(engine: Engine, call: Token, name: str) -> bool:
    files = engine.files
    if files.only is None or os.path.normpath(name.removesuffix(".tex")) in files.only:
        return False
    files.note(call.start, f"{call.text}{{{name}}} was not read: \\includeonly leaves it out")
    with suppress(OutsideFolder):
        files.taken.update(filter(None, [files.find(_spellings(name), _folders(engine))]))
    return True


def _include(engine: Engine, call: Token) -> None:
    if not _is_left_out(engine, call, name := _name(engine)):
        _take_in(engine, call, name)


def _listed(engine: Engine, tokens: Sequence[Token] | None) -> list[str]:
    text = text_of(engine.expanded(tokens or [])).replace(PARAGRAPH, "")
    return [each.strip() for each in text.split(",") if each.strip()]


def _include_only(engine: Engine, _: Token) -> None:
    names = _listed(engine, engine.argument())
    if not engine.doubts:
        engine.files.only = {os.path.normpath(name.removesuffix(".tex")) for name in names}


def _import(engine: Engine, call: Token) -> None:
    engine.stream.accept("*")
    folder, name = _name(engine), _name(engine)
    if call.text.startswith("\\sub"):
        folder = os.path.join(*engine.files.open[-1].folders[:1], folder)
    if "include" not in call.text or not _is_left_out(engine, call, os.path.join(folder, name)):
        _take_in(engine, call, name, folder)


def _subfile(engine: Engine, call: Token) -> None:
    folder, name = os.path.split(os.path.join(*engine.files.open[-1].folders[:1], _name(engine)))
    if "include" not in call.text or not _is_left_out(engine, call, os.path.join(folder, name)):
        _take_in(engine, call, name, folder)


def _standalone(engine: Engine, call: Token) -> None:
    engine.stream.optional()
    _take_in(engine, call, _name(engine))


def _if_file_exists(engine: Engine, call: Token) -> None:
    name, yes, no = _name(engine), engine.argument() or [], engine.argument() or []
    exists: bool | None
    try:
        exists = bool(engine.files.find(_spellings(name), _folders(engine)))
    except OutsideFolder as error:
        engine.files.note(call.start, f"{call.text}{{{name}}} was not followed: {error}")
        exists = None
    if exists and call.text == "\\InputIfFileExists":
        yes = [*yes, *placed((Token(text, 0, 0) for text in ("\\input", "{", name, "}")), call)]
    if exists is False and call.text == "\\IfFileExists" and name.endswith(".sty"):
        exists = True  # The other branch is only a stand-in for a package that is not installed.
    elif exists is False and _SYSTEM.search(name):
        exists = None
    elif exists is False and call.text == "\\InputIfFileExists":
        engine.files.note(call.start, f"{call.text}{{{name}}} was not read: there is no such file")
    choose(engine, call, exists, _as_macro_body(yes), _as_macro_body(no))


def _as_macro_body(tokens: list[Token]) -> list[Token]:
    """LaTeX defines a macro with the branch, which halves each ##."""
    kept: list[Token] = []
    is_half = False
    for token in tokens:
        is_half = token.text == "#" and not is_half
        if is_half or token.text != "#":
            kept.append(token)
    return kept


def _load(engine: Engine, call: Token, name: str, options: Sequence[str]) -> None:
    files = engine.files
    if name in files.loaded:
        return
    files.loaded[name] = False
    try:
        if target := files.find([name], _folders(engine)):
            options = (*files.passed.get(name, ()), *options)
            _open(
                engine, OpenFile(files.read(target), target, files.open[-1].folders, True, options)
            )
            files.loaded[name] = True
        elif "/" in name:
            raise DeriveError("there is no such file")
    except DeriveError as error:
        files.note(call.start, f"{name} was not read, so its macros are unknown: {error}")


def _package(engine: Engine, call: Token) -> None:
    given = engine.stream.optional()
    options, names = _listed(engine, given), _listed(engine, engine.argument())
    engine.stream.optional()
    if call.text.endswith("WithOptions"):
        options = list(engine.files.open[-1].options)
    if len(names) > 1:
        # One at a time, as each may load the next.
        texts = [
            call.text,
            "[",
            *filter(None, [",".join(options)]),
            "]",
            "{",
            ",".join(names[1:]),
            "}",
        ]
        engine.allowance -= len(names)
        if engine.allowance > 0:
            engine.stream.push(placed((Token(text, 0, 0) for text in texts), call))
    if names:
        _load(engine, call, names[0] + (".cls" if "Class" in call.text else ".sty"), options)


def _until_document(engine: Engine) -> int | None:
    """How many tokens of this file come before its \\begin{document}."""
    pending = engine.stream.pending
    for count in range(rest_of_file(engine)):
        at = len(pending) - count
        if pending[at - 1].text == "\\begin":
            following = spell(reversed(pending[max(at - 6, 0) : at])).replace(SPACE, "")
            if following.startswith("\\begin{document}"):
                return count
    return None


def _document_class(engine: Engine, call: Token) -> list[Token]:
    files = engine.files
    options, name = _listed(engine, engine.stream.optional()), _name(engine)
    engine.stream.optional()
    if engine.in_document:
        # The standalone and subfiles packages pass over an included document's preamble.
        engine.drop(_until_document(engine) or 0)
        return []
    if name == "subfiles" and options:
        depth, taken = len(files.open), set(files.taken)
        files.loaded["subfiles.cls"] = False
        _take_in(engine, call, options[0])
        if len(files.open) > depth:
            files.taken = taken
            pending, preamble = engine.stream.pending, _until_document(engine) or 0
            del pending[len(pending) - rest_of_file(engine) : len(pending) - preamble]
    else:
        files.class_options = tuple(options)
        _load(engine, call, f"{name}.cls", options)
    return [call]


def _declare_option(engine: Engine, _: Token) -> None:
    name = "*" if engine.stream.accept("*") else _name(engine)
    engine.files.open[-1].declared[name] = engine.argument() or []


def _run_options(engine: Engine, call: Token) -> None:
    file = engine.files.open[-1]
    if call.text == "\\ExecuteOptions":
        chosen = [name for name in _listed(engine, engine.argument()) if name in file.declared]
    else:
        given = [name for name in engine.files.class_options if name in file.declared]
        given += file.options
        in_order = given if engine.stream.accept("*") else [*file.declared, *given]
        chosen = [name for name in dict.fromkeys(in_order) if name in given]
    for name in reversed(chosen):
        code = file.declared.get(name, file.declared.get("*", []))
        named = [t._replace(text=name) if t.text == "\\CurrentOption" else t for t in code]
        engine.allowance -= len(named) + 100
        engine.stream.push(placed(named, call) if engine.allowance > 0 else [])


def _pass_options(engine: Engine, call: Token) -> None:
    options = _listed(engine, engine.argument())
    for name in _listed(engine, engine.argument()):
        suffix = ".cls" if "Class" in call.text else ".sty"
        engine.files.passed.setdefault(name + suffix, []).extend(options)


def _at_end_of_package(engine: Engine, call: Token) -> None:
    code, pending = engine.argument() or [], engine.stream.pending
    last = len(pending) - rest_of_file(engine)
    pending[last:last] = reversed(code)


def _if_loaded(engine: Engine, call: Token) -> None:
    name = _name(engine) + (".cls" if "class" in call.text.lower() else ".sty")
    yes, no = engine.argument() or [], engine.argument() or []
    # One that is not named may still be loaded by another.
    choose(engine, call, name in engine.files.loaded or None, yes, no)


_RUNS = (
    (_input, "input", "input @input @@input"),
    (_include, "input", "include"),
    (_import, "input", "import subimport inputfrom subinputfrom includefrom subincludefrom"),
    (_subfile, "input", "subfile subfileinclude"),
    (_standalone, "input", "includestandalone"),
    (_if_file_exists, "input", "InputIfFileExists"),
    (_if_file_exists, "assign", "IfFileExists"),
    (_include_only, "assign", "includeonly"),
    (end_input, "expand", "endinput"),
    (_package, "assign", "usepackage RequirePackage RequirePackageWithOptions"),
    (_package, "assign", "LoadClass LoadClassWithOptions"),
    (_document_class, "print", "documentclass documentstyle"),
    (_declare_option, "assign", "DeclareOption"),
    (_run_options, "assign", "ProcessOptions ExecuteOptions"),
    (_pass_options, "assign", "PassOptionsToClass PassOptionsToPackage"),
    (_at_end_of_package, "assign", "AtEndOfPackage AtEndOfClass"),
    (_if_loaded, "expand", "@ifpackageloaded @ifclassloaded IfPackageLoadedTF IfClassLoadedTF"),
)
COMMANDS = {END_FILE: Primitive(_end_of_file, "mark"), **primitives(_RUNS)}
