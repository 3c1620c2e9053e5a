"""The keywords that each public function accepts. The check of a call, help() and type checkers all use these."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypedDict

from framecmp.api.job import Job
from framecmp.corpus.corpus import Data
from framecmp.files.source import StrPath
from framecmp.options import F, Options, lists_options


class InputOptions(TypedDict, total=False):
    split: str | None
    sentences: StrPath | None
    format: str | None
    system_format: str | None
    fields: str | Mapping[str, str] | None
    system_fields: str | Mapping[str, str] | None
    pair_by: str | None


class ReplyOptions(TypedDict, total=False):
    frames_from: Data | Sequence[Data] | None
    replies: str | int | None


class ExperimentOptions(ReplyOptions, total=False):
    subset: int | None
    skip_unfinished: bool


class CountingOptions(TypedDict, total=False):
    framenet: StrPath | None
    uniform: bool
    rules: str | None
    partial: bool
    only: str | None
    no_entities: bool
    skip_unannotated: bool
    on_mismatch: str | None
    preset: str | None
    match: str | None
    parses: StrPath | None
    samples: int
    seed: int


class CompareOptions(CountingOptions, InputOptions, ExperimentOptions, total=False):
    percent: bool
    ask: str | None


class ScorerOptions(CountingOptions, total=False):
    by: str | Sequence[str] | None
    train: Data | None
    analyze: bool
    ci: bool
    verbose: bool
    errors_only: bool
    worst: int | None
    frame: str | None
    percent: bool


class ScoreOptions(ScorerOptions, InputOptions, ExperimentOptions, total=False):
    ask: str | None
    html: StrPath | None
    items: StrPath | None
    jobs: int


class MetricsOptions(InputOptions, ExperimentOptions, total=False):
    percent: bool
    framenet: StrPath | None
    uniform: bool
    on_mismatch: str | None
    ask: str | None


class QuestionOptions(ExperimentOptions, total=False):
    on_mismatch: str | None
    system_fields: str | Mapping[str, str] | None
    framenet: StrPath | None
    with_answers: bool
    template: StrPath | None
    batch: str | None
    schema: bool
    shots: int | None
    train: Data | None
    messages: bool
    request: str | Mapping[str, Any] | None
    split: str | None
    sentences: StrPath | None
    format: str | None
    fields: str | Mapping[str, str] | None


def documents_keywords(known: type, declared_in: type[Options] = Job) -> Callable[[F], F]:
    """Return a decorator that ends a docstring with the keywords of the TypedDict `known`."""
    return lists_options(known.__annotations__, declared_in)


def check_keywords(caller: str, options: Mapping[str, Any], known: type) -> None:
    for name in options.keys() - known.__annotations__.keys():
        raise TypeError(f"{caller}() got an unexpected keyword argument {name!r}")


def job_of(caller: str, options: Mapping[str, Any], known: type) -> Job:
    check_keywords(caller, options, known)
    return Job(**options)
