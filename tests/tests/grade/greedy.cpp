// A student's program: gives each pair in turn its shortest paths.
#include <iostream>
#include <string>
#include <vector>

struct Edge { int from, to; long room; };

int main() {
    std::string word;
    int vertices, edge_count, pair_count;
    std::cin >> word >> word >> vertices >> edge_count >> pair_count;
    std::vector<Edge> edges(edge_count), pairs(pair_count);
    for (Edge &edge : edges) std::cin >> word >> edge.from >> edge.to >> edge.room;
    for (Edge &pair : pairs) std::cin >> word >> pair.from >> pair.to >> pair.room;

    for (Edge &pair : pairs) {
        for (; pair.room > 0; pair.room--) {
            std::vector<Edge *> way_back(vertices + 1);
            std::vector<int> queue{pair.from};
            for (size_t next = 0; next < queue.size(); next++) {
                for (Edge &edge : edges) {
                    int at = queue[next], other = edge.from + edge.to - at;
                    if (edge.room == 0 || (edge.from != at && edge.to != at)) continue;
                    if (other == pair.from || way_back[other]) continue;
                    way_back[other] = &edge;
                    queue.push_back(other);
                }
            }
            if (!way_back[pair.to]) break;
            for (int at = pair.to; at != pair.from; at = way_back[at]->from + way_back[at]->to - at) {
                std::cout << at << ' ';
                way_back[at]->room--;
            }
            std::cout << pair.from << '\n';
        }
    }
}
