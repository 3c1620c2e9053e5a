from tests.helpers import frame, jsonl, record

CREWS, SHIPS = (record(f"{word} left", frame("Departing", "left")) for word in ("Crews", "Ships"))


def numbers(result):
    return [sentence["number"] for sentence in result.to_dict()["details"]]


def test_added_results_number_their_sentences_on(score):
    one = score(jsonl(CREWS), jsonl(CREWS), verbose=True)
    assert numbers(one + one + one) == numbers(one + (one + one)) == [1, 2, 3]
    assert numbers(one) == [1]


def test_skipped_sentences_have_a_number_unless_only_the_system_has_them(score):
    def result(gold, system, way):
        return score(jsonl(*gold), jsonl(*system), verbose=True, on_mismatch=way)

    assert numbers(sum([result([CREWS, SHIPS], [CREWS], "skip")] * 2)) == [1, 3]
    assert numbers(sum([result([CREWS], [CREWS, SHIPS], "skip")] * 2)) == [1, 2]
    assert numbers(sum([result([CREWS], [CREWS, SHIPS], "zero")] * 2)) == [1, None, 2, None]


def test_examples_of_confusions_are_numbered_on_too(score):
    right = score(jsonl(CREWS), jsonl(CREWS), analyze=True)
    wrong = score(jsonl(CREWS), jsonl(CREWS).replace("Departing", "Giving"), analyze=True)
    assert (right + wrong).to_dict()["confusions"]["frames"][0]["example"]["sentence"] == "Sentence 2"


def test_rows_count_as_they_do_in_one_file(score):
    rows = CREWS, record("Crews left", frame("Team", "Crews"))
    first, second = (score(jsonl(*part), jsonl(*part), verbose=True) for part in (rows, [SHIPS]))
    assert numbers(first + second) == numbers(score(jsonl(*rows, SHIPS), jsonl(*rows, SHIPS), verbose=True)) == [1, 3]
    skipping = score(jsonl(*rows, SHIPS), jsonl(SHIPS), verbose=True, on_mismatch="skip")
    assert numbers(skipping + skipping) == [3, 6]
