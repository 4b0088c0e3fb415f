"""What the tests of `sl.read` share."""

import re
import warnings

import pytest

import survlib as sl


def rows(data):
    return data.time.tolist(), data.event.astype(int).tolist()


def refused(mentions, call, *arguments, **options):
    with pytest.raises(sl.DataError) as error:
        call(*arguments, **options)
    assert [word for word in mentions if word not in str(error.value)] == [], str(error.value)


def attempt(source, **options):
    """The data and their warnings, or None and the error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", sl.SurvlibWarning)
        try:
            return sl.read(source, **options), [str(warning.message) for warning in caught]
        except sl.DataError as error:
            return None, [str(error)]


def offered(message):
    """The calls that a message offers, as a student would paste them."""
    return re.findall(r"^    (sl\.read\(.*\))$", message, re.M)
