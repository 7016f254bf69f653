"""Print, as JSON, what networkx finds for each node of a file that `graphmaps layout` wrote."""

import json
import sys

import networkx as nx

with open(sys.argv[1], encoding="utf-8") as file:
    data = json.load(file)
# networkx before 3.6 looks for the edges under this name.
data["links"] = data["edges"]
full = nx.node_link_graph(data)
simple = nx.Graph(full)
cliques = dict.fromkeys(simple, 1)
for clique in nx.find_cliques(simple):
    for node in clique:
        cliques[node] = max(cliques[node], len(clique))
metrics = {
    "degree": dict(full.degree),
    "pagerank": nx.pagerank(full, weight=None, tol=1e-15, max_iter=1000),
    "betweenness": nx.betweenness_centrality(simple, normalized=False),
    "closeness": nx.closeness_centrality(simple),
    "eccentricity": {node: max(nx.single_source_shortest_path_length(simple, node).values()) for node in simple},
    "coreness": nx.core_number(simple),
    "clustering": nx.clustering(simple),
    "clique": cliques,
}
print(json.dumps({name: [values[node] for node in full] for name, values in metrics.items()}))
