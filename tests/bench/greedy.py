"""The textbook baseline: always route the demand whose shortest path, in what is left, has the fewest edges."""

import heapq
import time
from collections import defaultdict


def shortest_first(supply, demands, limit):
    """The value routed, or None after `limit` seconds."""
    deadline = time.monotonic() + limit
    room = defaultdict(dict)
    for u, v, capacity in supply:
        if u != v and capacity > 0:
            room[u][v] = room[v][u] = room[u].get(v, 0) + capacity

    # Paths only grow longer, so a demand whose path is still as short as when it was queued is a shortest one.
    queue = [(0, number, wanted) for number, (_, _, wanted) in enumerate(demands) if wanted > 0]
    value = 0
    while queue:
        if time.monotonic() > deadline:
            return None
        length, number, wanted = heapq.heappop(queue)
        path = shortest_path(room, *demands[number][:2])
        if path is None:
            continue
        if len(path) <= length:
            amount = min([wanted] + [room[u][v] for u, v in path])
            for u, v in path:
                room[u][v] = room[v][u] = room[u][v] - amount
                if room[u][v] == 0:
                    del room[u][v], room[v][u]
            value += amount
            wanted -= amount
        if wanted > 0:
            heapq.heappush(queue, (len(path), number, wanted))
    return value


def shortest_path(room, source, target):
    """The edges of a shortest path, by breadth-first search from both ends, or None."""
    if source == target:
        return []
    near, far = ([source], {source: None}), ([target], {target: None})
    while near[0] and far[0]:
        if len(near[0]) > len(far[0]):
            near, far = far, near
        (frontier, parents), reached = near, []
        for u in frontier:
            for v in room[u]:
                if v in far[1]:
                    return [(u, v), *way_back(parents, u), *way_back(far[1], v)]
                if v not in parents:
                    parents[v] = u
                    reached.append(v)
        near = (reached, parents)
    return None


def way_back(parents, vertex):
    while parents[vertex] is not None:
        yield vertex, parents[vertex]
        vertex = parents[vertex]
