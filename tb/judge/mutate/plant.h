/* One build of the core that holds every drawn fault, each of which is switched on at run time. */
#ifndef OLEDCHECK_JUDGE_MUTATE_PLANT_H
#define OLEDCHECK_JUDGE_MUTATE_PLANT_H

#include "design/build/shim.h"
#include "judge/mutate/netlist.h"

/* Plants the netlist's first `count` faults. */
const shim *plant_faults(const yosys_workspace *workspace, const netlist *net, size_t count, error *err);

/* For the instances that are created from now on. */
void switch_on_fault(const shim *design, const netlist *net, size_t index);

#endif
