from collections import defaultdict
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from relay.reading.files import TEMPLATES
from relay.wording import translations
from tests.catalogue import messages

SPANISH = translations("es")


def fields(message):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(message) if name}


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
                found[message.id].append(path.name)
    return found


def test_no_message_is_translated_twice(homes):
    assert {message: files for message, files in homes.items() if len(files) > 1} == {}
