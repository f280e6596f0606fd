import warnings

import pytest

from sncg._files import read_network


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file, checking that one warning repeats what the graph reports."""

    def read(content, name="network.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            graph = read_network(path, **options)
        report = graph.graph["simplified"]
        said = [str(warning.message) for warning in caught if warning.category is UserWarning]
        assert said == ([f"{name}: {report}"] if report else [])
        return graph

    return read
