"""Print the weighted distance from a graph's first node to its last, then the graph as networkx writes it."""

import json
import sys

import networkx as nx

data = json.load(sys.stdin)
# networkx before 3.6 looks for the edges under this name.
data["links"] = data["edges"]
graph = nx.node_link_graph(data)
nodes = list(graph)
print(nx.shortest_path_length(graph, nodes[0], nodes[-1], weight="weight"))
written = nx.node_link_data(graph)
if "links" in written:
    written["edges"] = written.pop("links")
print(json.dumps(written))
