"""Small dominating sets in circulant graphs: verified, with bounds and proofs."""

from circdom import families
from circdom.batching.api import batch, census
from circdom.batching.classes import circulants
from circdom.construct.fractions import fraction_set
from circdom.construct.universal import almost_universal_set, universal_set
from circdom.counting import count, minimum_sets
from circdom.errors import Infeasible, InputError, Interrupted, Unknown
from circdom.formats.export import export, to_networkx
from circdom.formats.graphs import from_networkx, read_graph
from circdom.formats.results import load, load_batch
from circdom.formats.signature import parse_graph
from circdom.formulas import Formula, formula
from circdom.graph import Circulant
from circdom.native import vector_path
from circdom.pictures import plot
from circdom.result import Result
from circdom.sets import VertexSet
from circdom.solving import Progress, cover, solve
from circdom.spectrum import bias
from circdom.universal import UniversalSet
from circdom.verification.api import verify
from circdom.verification.verdict import Verdict

__version__ = "0.1.0"

__all__ = [
    "Circulant",
    "Formula",
    "Infeasible",
    "InputError",
    "Interrupted",
    "Progress",
    "Result",
    "UniversalSet",
    "Unknown",
    "Verdict",
    "VertexSet",
    "almost_universal_set",
    "batch",
    "bias",
    "census",
    "circulants",
    "count",
    "cover",
    "export",
    "families",
    "formula",
    "fraction_set",
    "from_networkx",
    "load",
    "load_batch",
    "minimum_sets",
    "parse_graph",
    "plot",
    "read_graph",
    "solve",
    "to_networkx",
    "universal_set",
    "vector_path",
    "verify",
]
