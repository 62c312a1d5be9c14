// The functions that the models in rtl_models/cells import. It follows shim.cpp in a design that has one.
#include "shim_cells.h"

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

extern "C" {
__attribute__((visibility("default"))) cell_table oledcheck_cell_table = {{}, 0, {}, &is_muted};
}

namespace {

// "TOP.oledcheck.dut.u_pll.u_lock" gives "u_pll".
std::string cell_at(std::string path) {
    path.erase(path.rfind('.'));
    for (const std::string ours : {".dut.", ".oledcheck_pll"}) {
        size_t at = path.find(ours);
        if (at != std::string::npos)
            path = ours.back() == '.' ? path.substr(at + ours.size()) : path.substr(0, at);
    }
    return path;
}

} // namespace

extern "C" int oledcheck_cell_reference(const char *path) {
    static std::vector<std::string> cells;
    size_t index = std::find(cells.begin(), cells.end(), cell_at(path)) - cells.begin();
    if (index == cells.size())
        cells.push_back(cell_at(path));
    return static_cast<int>(std::min<size_t>(index, MAX_CELL_REFERENCES - 1));
}

extern "C" void oledcheck_cell_edge(int reference) {
    oledcheck_cell_table.edges[reference]++;
}

extern "C" int oledcheck_cell_clock(const char *path, const char *port, double ratio, double hz) {
    cell_table &table = oledcheck_cell_table;
    cell_output wanted = {"", hz, ratio, ratio ? oledcheck_cell_reference(path) : 0, NO_SLOT};
    std::snprintf(wanted.name, sizeof wanted.name, "%s.%s", cell_at(path).c_str(), port);
    for (int i = 0; i < table.output_count; i++)
        if (std::string(wanted.name) == table.outputs[i].name)
            return table.outputs[i].slot;
    if ((hz || ratio) && table.output_count < MAX_CELL_OUTPUTS)
        table.outputs[table.output_count++] = wanted;
    return NO_SLOT;
}
