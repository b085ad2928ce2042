"""Formats that refmsr does not read. Each is refused by its name, with what to do instead."""

import re

from refmsr.input.formats.document import Document
from refmsr.input.table.json_table import json_table
from refmsr.model.errors import InputError

_UNPACK = "unpack it, or pipe it in as -"
_TABLE = "save the table as CSV"
_GRAPH = "write its edges as a list, or pass a networkx graph in Python"
_POINTS = "save the coordinates as CSV"
_MATRIX = "save the distances as CSV or as a PHYLIP matrix"
_SEQUENCES = "compute the distances first"

_BINARY = [
    (rb"\xfd7zXZ", "compressed with xz", _UNPACK),
    (rb"BZh[1-9]1AY", "compressed with bzip2", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", _UNPACK),
    (rb"\x04\x22\x4d\x18", "compressed with LZ4", _UNPACK),
    (rb"\x1f[\x8b\x9d]", "compressed twice, or with Unix compress", _UNPACK),
    (rb"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb".{257}ustar[\0 ]", "a tar archive", _UNPACK),
    (rb"PK\x03\x04.{26}mimetype.{0,60}opendocument", "an OpenDocument file", _TABLE),
    (rb"\xd0\xcf\x11\xe0", "an old .xls or an encrypted Office file", "save it as .xlsx or CSV"),
    (rb"FEA1\0|\xff{4}..\0\0", "an Arrow stream or a Feather 1 file", "save it as Parquet"),
    (rb"Obj\x01", "an Avro file", _TABLE),
    (rb"MATLAB 7\.3 MAT", "a MATLAB 7.3 file", "save it with -v7"),
    (rb"\x89HDF", "an HDF5 file", _TABLE),
    (rb"CDF[\x01\x02\x05]", "a NetCDF file", _TABLE),
    (rb"RD[AX][23]\n|X\n\0\0\0", "an R data file (RDS or RData)", _TABLE),
    (rb"\x80[\x02-\x05]", "a Python pickle", _TABLE),
    (rb"SQLite format 3", "an SQLite database", _TABLE),
    (rb"\$FL[23]@", "an SPSS file", _TABLE),
    (rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\0", "a Stata file", _TABLE),
    (rb"\0{12}\xc2\xea\x81\x60", "a SAS file", _TABLE),
    (rb"\0\0\x27\x0a", "a shapefile", _POINTS),
    (rb"ply\r?\nformat ", "a PLY mesh", _POINTS),
    (rb"#.{0,3}PCD v", "a PCD point cloud", _POINTS),
    (rb"LASF.{0,9}\0", "a LAS point cloud", _POINTS),
    (rb"%PDF", "a PDF", _TABLE),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a PNG, JPEG or GIF picture", _TABLE),
]
_TEXT = [
    (r"\A\s*<[\s\S]*<gexf", "GEXF", _GRAPH),
    (r"\A\s*<[\s\S]*<kml", "KML", _POINTS),
    (r"\A\s*<[\s\S]*<gpx", "GPX", _POINTS),
    (r"\A\s*<(!doctype html|html|table)\b", "HTML", _TABLE),
    (r"\A\s*<(\?xml|\w+[^<>]*>\s*<)", "XML", _TABLE),
    (
        r'\A\s*\{[\s\S]*"(adjacency"\s*:\s*\[\s*\[\s*\{|elements"\s*:\s*\{)',
        "a graph as adjacency or Cytoscape JSON",
        _GRAPH,
    ),
    (r'\A\s*\{\s*"type"\s*:\s*"Topology"', "TopoJSON", "save the points as GeoJSON"),
    (r"^\s*graph\s*\[", "GML below other lines", _GRAPH),
    (r"^\s*(strict )?(di)?graph\b[^\n,;]*\s*\{", "Graphviz DOT", _GRAPH),
    (r"^\*vertices\s+\d", "a Pajek network below other lines", _GRAPH),
    (r"\A\s*dl\s+n\s*=", "a UCINET DL file", _GRAPH),
    (r"\A% ?bip \w", "a bipartite KONECT graph", "give its two sides different names"),
    (r"^\S+ \S+ \{'(?!.*weight').*\}$", "a networkx edge list with no weights", _GRAPH),
    (r"^<NUMBER OF (NODES|LINKS|ZONES)>", "a TNTP network", _GRAPH),
    (r"^LEDA\.GRAPH", "a LEDA graph", _GRAPH),
    (r"\A\s*(33D32945|SECTION (Graph|Comment))", "a SteinLib STP file", _GRAPH),
    (r"\A>>(graph|sparse|digraph)6<<", "graph6", _GRAPH),
    (r"\A#.*\n# GMT .*\n#", "a networkx adjacency list", _GRAPH),
    (r"^[RCPI][SUHZR][AE] +\d+ +\d+ +\d+.*\n\(", "a Harwell-Boeing matrix", _GRAPH),
    (r"\A\s*#NEXUS", "a NEXUS file", _MATRIX),
    (r"\A\s*#mega\b", "a MEGA file", _MATRIX),
    (r"\A\s*\(+[^()\n]*:[\d.][\s\S]*\)[^()]*;\s*\Z", "a Newick tree", _MATRIX),
    (r"\A>.*\n[a-z*-]{4,}$", "FASTA", _SEQUENCES),
    (r"\A@.*\n[a-z]+\n\+", "FASTQ", _SEQUENCES),
    (r"\A\s*\d+ +\d+\s*\n.{1,40}[acgtun?-]{10}", "a PHYLIP alignment", _SEQUENCES),
    (r"\A(CLUSTAL|# STOCKHOLM)", "a Clustal or Stockholm alignment", _SEQUENCES),
    (r"\A\s*FID1\s+IID1", "a PLINK table of pairs", _MATRIX),
    (r"\A##fileformat=VCF", "VCF", _SEQUENCES),
    (r"\A(#.*\n)*([+-]?[\d.]+( +\d+:[\d.e+-]+)+ *\n){2}", "LIBSVM data", _POINTS),
    (r"\A[CN]?OFF\s+\d+ +\d+", "an OFF mesh", _POINTS),
    (r"^v( +\S+){3}\n[\s\S]*^f +\d", "a Wavefront OBJ mesh", _POINTS),
    (r"\Asolid\b.*\n\s*facet", "an STL mesh", _POINTS),
    (r"\A# vtk DataFile", "a VTK file", _POINTS),
    (r"^(ATOM  |HETATM)[ \d]{5} .{18}( *-?\d+\.\d{3}){3}", "a PDB structure", _POINTS),
    (r"\Ancols +\d+\s+nrows", "an ESRI grid", _POINTS),
    (r"^\s*CUST NO\. +XCOORD", "a Solomon routing instance", _POINTS),
    (r"^\s*param\b[^\n]*:=", "AMPL data", _TABLE),
    (r"^\s*TOUR_SECTION", "a TSPLIB tour", "give the instance instead"),
    (r"^\s*EDGE_DATA_SECTION", "a TSPLIB graph without distances", _GRAPH),
]


def refuse_binary(head: bytes) -> None:
    for magic, name, advice in _BINARY:
        if re.match(magic, head[:600], re.DOTALL):
            raise InputError(f"it is {name}, which refmsr does not read; {advice}")


def refuse_text(document: Document) -> None:
    if document.container not in (None, json_table):
        return
    text = re.sub(r"\s*\n", "\n", document.source.start[:5000])
    found = [(name, advice) for mark, name, advice in _TEXT if re.search(mark, text, re.I | re.M)]
    for name, advice in found + [("a METIS graph", _GRAPH)] * _is_metis(document.start):
        raise InputError(f"it is {name}, which refmsr does not read; {advice}")


def _is_metis(text: str) -> bool:
    """The counts of vertices and edges, then each vertex's neighbours, who list it in turn."""
    if not re.match(r"(%.*\n)*\s*\d+ +\d+( +0+)? *\n", text):
        return False
    counts, *rows = (line.split() for line in text.split("\n")[:-1] if not line.startswith("%"))
    arcs = {(str(at), other) for at, row in enumerate(rows, 1) for other in row}
    known = {str(at) for at in range(1, len(rows) + 1)}
    inner = {(u, v) for u, v in arcs if v in known}
    mutual = inner == {(v, u) for u, v in inner} and all(u != v for u, v in inner)
    return mutual and len(inner) > 3 and (len(text) > 99_000 or str(len(arcs) // 2) == counts[1])
