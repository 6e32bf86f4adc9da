import pytest

from tests.support.pages import Pages


@pytest.fixture
def pages(club):
    """The club's pages on the day after nrl-2011, through Flask's own client."""
    found = Pages(club)
    yield found
    found.site.close()
