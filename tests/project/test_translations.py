from collections import defaultdict
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from relay.reading.files import TEMPLATES
from relay.wording import translations
from tests.catalogue import entries, forms, messages

SPANISH = translations("es")


def fields(message):
    return {(name, spec, quoted) for _, name, spec, quoted in Formatter().parse(message) if name}


def test_every_message_is_translated():
    assert [message for message in messages() if message not in SPANISH] == []


def test_a_translation_keeps_its_fields():
    assert [message for message, spanish in SPANISH.items() if fields(message) != fields(spanish)] == []


@pytest.fixture(scope="module")
def homes():
    found = defaultdict(list)
    for path in (TEMPLATES / "locale" / "es").glob("*.po"):
        with path.open("rb") as file:
            for message in filter(lambda message: message.id, read_po(file)):
                found[forms(message.id)[0]].append((path.name, message))
    return found


def test_no_message_is_translated_twice(homes):
    assert {key: [name for name, _ in found] for key, found in homes.items() if len(found) > 1} == {}


def test_a_plural_has_each_form_with_its_fields(homes):
    for plural in (entry for entry in entries() if not isinstance(entry, str)):
        _, message = homes[plural[0]][0]
        assert (message.id, list(map(fields, filter(None, message.string)))) == (
            plural,
            list(map(fields, plural)),
        )
