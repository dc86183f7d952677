#!/usr/bin/env python3
"""Writes the table of the classes and members that each release of X10 had.

Usage: scripts/real-library.py GIT_DIRECTORY >src/x10/real_library/table.tsv

GIT_DIRECTORY is a clone of github.com/x10-lang/x10 with its tags. src/x10/real_library/mod.rs describes the table.
"""

import io
import itertools
import re
import subprocess
import sys
import tarfile
from collections import defaultdict
from collections.abc import Iterator
from typing import TypeGuard

# 2.0.6 stands for all that came before 2.1.
LAST_PATCH = {1: 2, 2: 3, 3: 1, 4: 3, 5: 4, 6: 2}
RELEASES = ["2.0.6"] + [f"2.{minor}.{patch}" for minor, last in LAST_PATCH.items() for patch in range(last + 1)]

# Of the other packages only the classes are listed.
WITH_MEMBERS = re.compile(r"x10\.(lang|io|array|regionarray|xrx|util(\.concurrent(\.atomic)?|\.foreach)?)$")

TOKEN = re.compile(
    r"""//[^\n]*|/\*.*?\*/|("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w$]+|=>|<:|\.\.|[-+*/%&|^!<>~=]+|\S)""", re.S
)
MODIFIERS = set(
    "abstract atomic clocked final native private property protected public static transient "
    "const extern global incomplete local nonblocking proto safe sequential".split()
)
CLASS_KEYWORDS = ("class", "struct", "interface")
PRIMITIVES = {name.lower(): name for name in "Boolean Byte Short Char Int Long Float Double String".split()}
PRIMITIVES |= {name.lower(): name for name in "UByte UShort UInt ULong".split()} | {"Void": "void"}


class Group(list["str | Group"]):
    """The tokens between two brackets."""

    def __init__(self, bracket: str) -> None:
        super().__init__()
        self.bracket = bracket


Token = str | Group
Tokens = list[Token]


def is_group(token: Token | None, bracket: str) -> TypeGuard[Group]:
    return isinstance(token, Group) and token.bracket == bracket


def nest(text: str) -> Group:
    stack = [Group("")]
    for token in filter(None, TOKEN.findall(text)):
        if token in ("(", "[", "{"):
            group = Group(token)
            stack[-1].append(group)
            stack.append(group)
        elif token in (")", "]", "}"):
            stack.pop()
        else:
            stack[-1].append(token)
    return stack[0]


def split(tokens: Tokens) -> list[Tokens]:
    return [list(part) for is_comma, part in itertools.groupby(tokens, lambda it: it == ",") if not is_comma]


def take_path(tokens: Tokens) -> list[str]:
    path = [str(tokens.pop(0))]
    while tokens[:1] == ["."] and isinstance(tokens[1], str):
        path.append(tokens[1])
        del tokens[:2]
    return path


def take_marks(tokens: Tokens) -> set[str]:
    """Removes the modifiers and annotations at the start, and gives their names."""
    marks = set()
    while tokens and (tokens[0] == "@" or isinstance(tokens[0], str) and tokens[0] in MODIFIERS):
        mark = str(tokens.pop(0))
        if mark == "@":
            mark += take_path(tokens)[-1]
            while tokens and (is_group(tokens[0], "(") or is_group(tokens[0], "[")):
                tokens.pop(0)
        marks.add(mark)
    return marks


def declarations(body: Token) -> Iterator[tuple[set[str], Tokens]]:
    """Each declaration in a file or a class body, as its marks and its other tokens."""
    tokens: Tokens = list(body)
    while tokens:
        marks, is_expression = take_marks(tokens), False
        rest: Tokens = []
        while tokens and (token := tokens.pop(0)) != ";":
            rest.append(token)
            following = tokens[0] if tokens else None
            if token == "=" and not is_group(following, "{") and following != "@":
                # In `operator this(i)=(v)` the sign starts no body.
                is_expression |= not (rest[0] == "operator" and is_group(following, "(") and ":" in following[:2])
            goes_on = following in ("=", ":", "<:", "=>", ",", ";", "!", "throws", "offers", "extends", "implements")
            if is_group(token, "{") and not (is_expression or goes_on or is_group(following, "{")):
                break
        if rest:
            yield marks, rest


def type_name(tokens: Tokens) -> str:
    """The last name of a type without its arguments, or for a function type `=>` and its number of formals."""
    tokens = list(tokens)
    take_marks(tokens)
    if is_group(tokens[0], "("):
        return f"=>{len(split(tokens[0]))}" if "=>" in tokens else type_name(tokens[0])
    name = take_path(tokens)[-1]
    return PRIMITIVES.get(name, name)


def formal_types(group: Token) -> list[str]:
    return [type_name(formal[formal.index(":") + 1 :] if ":" in formal else formal) for formal in split(list(group))]


def result_type(tokens: Tokens) -> str:
    head = list(itertools.takewhile(lambda it: it != "=", tokens))
    return next((type_name(head[at + 1 :]) for at, token in enumerate(head) if token in (":", "<:", "as")), "")


def operator(tokens: Tokens) -> tuple[str, list[str], Tokens]:
    """An operator's name as the compiler spells it, its formals, and the tokens after them."""
    first, second, third, *_ = [*tokens, "", ""]
    if first == "this" and is_group(second, "("):
        if third == "=" and is_group(tokens[3], "(") and ":" in tokens[3][:2]:
            return "operator()=", formal_types(second) + formal_types(tokens[3]), tokens[4:]
        return "operator()", formal_types(second), tokens[2:]
    if first == "this":
        return f"operator{second}", formal_types(third), tokens[3:]
    if isinstance(first, str):
        name = f"operator_{first}" if first.isalpha() else f"operator{first}this"
        return name, [] if second == "this" else formal_types(second), tokens[2:]
    if second == "as":
        return "operator_as", formal_types(first), tokens[3:] if third == "?" else tokens[1:]
    if third == "this":
        return f"operator(){second}this", formal_types(first), tokens[3:]
    if is_group(third, "(") and second not in (":", "="):
        return f"operator{second}", formal_types(first) + formal_types(third), tokens[3:]
    return "implicit_operator_as", formal_types(first), tokens[1:]


def signatures(marks: set[str], tokens: Tokens, release: str) -> list[str]:
    """The members that one declaration makes, as `name(Formal,Formal):Result` or `.field:Type`."""
    if tokens[0] == "type":
        return [f".{tokens[1]}:type"]
    is_property_method = "property" in marks and tokens[0] != "val" and "=" in tokens
    if not (tokens[0] in ("def", "operator") or is_group(tokens[1], "(") or is_property_method):
        fields = split(tokens[1:] if tokens[0] in ("val", "var") else tokens)
        return [f".{field[0]}:{result_type(field)}" for field in fields]
    keyword = tokens[0]
    tokens = [token for token in tokens[keyword in ("def", "operator") :] if not is_group(token, "[")]
    if keyword == "operator":
        name, formals, rest = operator(tokens)
    elif is_group(tokens[1], "("):
        name, formals, rest = str(tokens[0]), formal_types(tokens[1]), tokens[2:]
    else:
        name, formals, rest = str(tokens[0]), [], tokens[1:]
    if release < "2.1.2":
        name = {"apply": "operator()"}.get(name, name)
    return [f"{name}({','.join(formals)}):{'' if name == 'this' else result_type(rest)}"]


class Library:
    """The classes of one release: for each its flags, its members with theirs, and its parents' simple names."""

    def __init__(self, repository: str, release: str) -> None:
        self.release = release
        self.flags: dict[str, str] = {}
        self.members: defaultdict[str, dict[str, str]] = defaultdict(dict)
        self.parents: dict[str, list[str]] = {}
        tree = f"SF_RELEASE_{release.replace('.', '_')}:x10.runtime/src-x10"
        archive = subprocess.run(["git", "-C", repository, "archive", tree], check=True, stdout=subprocess.PIPE).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            for file in files:
                if file.name.endswith(".x10") and (content := files.extractfile(file)):
                    self.read_file(content.read().decode(errors="replace"))

    def read_file(self, text: str) -> None:
        package = ""
        for marks, tokens in declarations(nest(text)):
            if tokens[0] == "package":
                package = "".join(map(str, tokens[1:]))
            elif tokens[0] in CLASS_KEYWORDS and tokens[1] == "_":
                # Every program imports the type definitions of this class.
                for _, definition in declarations(tokens[-1]):
                    if definition[0] == "type" and not any(isinstance(it, Group) for it in definition[1:3]):
                        self.flags.setdefault(f"{package}.{definition[1]}", "t")
            elif tokens[0] in CLASS_KEYWORDS:
                self.read_class(package, package, marks, tokens, True)
            elif tokens[0] == "type" and "public" in marks:
                self.flags.setdefault(f"{package}.{tokens[1]}", "t")

    def read_class(self, package: str, prefix: str, marks: set[str], tokens: Tokens, is_reachable: bool) -> None:
        name, is_public = f"{prefix}.{tokens[1]}", is_reachable and "public" in marks
        self.flags[name] = "" if is_public else "h"
        if not WITH_MEMBERS.match(package) and name != "x10.compiler.Foreach":
            return
        header: Tokens = ["," if token in ("extends", "implements") else token for token in tokens[:-1]]
        own, *parents = split(header)
        self.parents[name] = [type_name(parent) for parent in parents]
        for properties in (token for token in own if is_group(token, "(")):
            for formal in split(properties):
                take_marks(formal)
                self.members[name][f".{formal[0]}:{result_type(formal)}"] = ""
        for member_marks, member in declarations(tokens[-1]):
            if tokens[0] == "interface":
                member_marks.add("public")
            if member[0] in CLASS_KEYWORDS:
                if "private" not in member_marks:
                    self.read_class(package, name, member_marks, member, is_public)
            elif member_marks & {"public", "protected", "property"} and "private" not in member_marks:
                has_body = "=" in member or is_group(member[-1], "{")
                is_native = member_marks & {"native", "extern"} or "@Native" in member_marks and not has_body
                flags = "p" * ("protected" in member_marks) + "n" * bool(is_native)
                self.members[name].update(dict.fromkeys(signatures(member_marks, member, self.release), flags))

    def rows(self) -> Iterator[tuple[str, str, str]]:
        for name, flags in self.flags.items():
            yield name, "", flags
            for parent in self.parents.get(name, []):
                named = [other for other in self.parents if other.endswith(f".{parent}") and other != name]
                if named:
                    yield name, "<" + min(named, key=lambda other: (-shared_prefix(name, other), len(other), other)), ""
            # What a class that is not public declares may still be inherited by one that is.
            if flags != "h" or any(name.endswith(f".{it}") for parents in self.parents.values() for it in parents):
                for signature, member_flags in self.members[name].items():
                    yield name, signature, member_flags


def shared_prefix(one: str, other: str) -> int:
    pairs = zip(one.split("."), other.split("."), strict=False)
    return len(list(itertools.takewhile(lambda pair: pair[0] == pair[1], pairs)))


def spans(indices: list[int]) -> str:
    """`2.1.0-2.3.1,2.5.0-`, where a span without an end lasts to the newest release."""
    runs = [[it for _, it in run] for _, run in itertools.groupby(enumerate(indices), lambda it: it[1] - it[0])]
    return ",".join(f"{RELEASES[run[0]]}-{RELEASES[run[-1]] if run[-1] + 1 < len(RELEASES) else ''}" for run in runs)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    releases: defaultdict[tuple[str, str, str], list[int]] = defaultdict(list)
    for index, release in enumerate(RELEASES):
        for row in set(Library(sys.argv[1], release).rows()):
            releases[row].append(index)
    for (name, member, flags), indices in sorted(releases.items()):
        print("\t".join([f" {member}" if member else name, spans(indices), flags]).rstrip("\t"))


if __name__ == "__main__":
    main()
