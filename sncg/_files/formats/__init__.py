"""A reader for each format that is not a table. Each says why it is ours, or whose it is."""

from .dl import read_dl
from .dot import read_dot
from .gml import read_gml
from .graph6 import read_graph6
from .lgl import read_lgl
from .markup import read_markup
from .matrix_market import read_matrix_market
from .node_link import read_node_link
from .pajek import read_pajek

READERS = {
    "matrixmarket": read_matrix_market,
    "graphml": read_markup,
    "gexf": read_markup,
    "gml": read_gml,
    "pajek": read_pajek,
    "dot": read_dot,
    "graph6": read_graph6,
    "dl": read_dl,
    "lgl": read_lgl,
    "json": read_node_link,
}
