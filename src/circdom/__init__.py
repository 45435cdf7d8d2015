"""Small dominating sets in circulant graphs: verified, with bounds and proofs."""

from circdom import families
from circdom.api.count import count, minimum_sets
from circdom.api.cover import cover_many, max_cover
from circdom.api.formula import formula
from circdom.api.polynomial import minimal_sets, polynomial
from circdom.api.solve import cover, solve
from circdom.api.universal import almost_universal_set, universal_set
from circdom.api.verify import verify
from circdom.base.errors import Infeasible, InputError, Unknown
from circdom.base.native import vector_path
from circdom.base.version import VERSION as _VERSION
from circdom.batching.api import batch, census
from circdom.batching.classes import circulants
from circdom.check.spectrum import bias
from circdom.check.verdict import Verdict
from circdom.formats.export import export, to_networkx
from circdom.formats.graphs import from_networkx, read_graph
from circdom.formats.results import load, load_batch
from circdom.formats.signature import parse_graph
from circdom.methods.paper.fractions import fraction_set
from circdom.model.graph import Circulant
from circdom.pictures import plot
from circdom.results.formula import Formula
from circdom.results.interrupted import Interrupted
from circdom.results.partial import MaxCover
from circdom.results.progress import Progress
from circdom.results.result import Result
from circdom.results.universal import UniversalSet
from circdom.sets import VertexSet

__version__ = _VERSION

__all__ = [
    "Circulant",
    "Formula",
    "Infeasible",
    "InputError",
    "Interrupted",
    "MaxCover",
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
    "cover_many",
    "export",
    "families",
    "formula",
    "fraction_set",
    "from_networkx",
    "load",
    "load_batch",
    "max_cover",
    "minimal_sets",
    "minimum_sets",
    "parse_graph",
    "plot",
    "polynomial",
    "read_graph",
    "solve",
    "to_networkx",
    "universal_set",
    "vector_path",
    "verify",
]
