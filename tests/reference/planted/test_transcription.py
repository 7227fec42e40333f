import pytest

from tests.reference.planted.differences import COMPARISONS


@pytest.mark.adversarial
@pytest.mark.parametrize("differences", COMPARISONS)
def test_reference_agrees_with_a_naive_transcription(differences):
    assert next(differences(), None) is None
