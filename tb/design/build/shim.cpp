// The C face of a Verilated wrapper. The program carries this text and compiles it with each design.
#include "shim.h"

#include <cmath>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <memory>
#include <string>
#include <unordered_set>
#include <vector>

#include "Vdesign.h"
#include "Vdesign__Dpi.h"
#include "Vdesign__Syms.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

#ifdef ROOT_EVAL
void ROOT_EVAL(Vdesign___024root *);
#endif

namespace {

constexpr unsigned max_printed_lines = 20;

std::string data_places;
shim_opener *open_data;

// The turns that a design's loops may take in one evaluation. The first also fills the memories.
constexpr int32_t most_turns = 20'000'000, most_first_turns = 200'000'000, turns_for_printing = 50;
int32_t turns_left;
unsigned burst_edges; // that run_quietly has finished
bool skips_stop;      // see shim_hooks.h

std::string last_complaint; // the text of a $fatal or $error, which arrives just before its stop
std::string unopened;       // the last file that could not be opened
bool is_muted;

// Thrown through the model, which cannot go on after a fatal error.
struct Stop {
    std::string reason;
};

struct Instance {
    bool running = false; // past its first eval, and not stopped
    std::string stopped;
    shim_watch watch = {};
    std::vector<shim_point> points;
    VerilatedContext context;
    std::unique_ptr<Vdesign> model;
    const VerilatedScope *scope = nullptr;
#if VM_TRACE
    std::unique_ptr<VerilatedVcdC> vcd;
#endif
};

Instance *current; // that is being evaluated
Instance *newest;  // whose model may be announcing its coverage points

Instance &instance_of(void *handle) {
    return *static_cast<Instance *>(handle);
}

std::string place(const char *file, int line) {
    return file && *file ? std::string(" at ") + file + ":" + std::to_string(line) : "";
}

[[noreturn]] __attribute__((noinline, cold)) void stop_endless_loop() {
    throw Stop{"the watchdog found a loop in it that does not end"};
}

inline bool take_turn() {
    if (VL_UNLIKELY(--turns_left < 0))
        stop_endless_loop();
    return true;
}

// In units of the design's precision.
__attribute__((noinline)) uint64_t design_time() {
    shim_watch &watch = current->watch;
    watch.outside_reads++;
    uint64_t time = watch.now ? *watch.now + std::llround(burst_edges * watch.edge_time) : 0;
    for (int exponent = current->context.timeprecision(); exponent != -12;
         exponent += exponent < -12 ? 1 : -1)
        time = exponent < -12 ? time * 10 : time / 10;
    return time;
}

void *create(uint64_t seed, shim_ports *ports) {
    auto *instance = current = newest = new Instance;
    VerilatedContext &context = instance->context;
    Verilated::threadContextp(&context);
    context.threads(1); // or each instance starts a pool of threads
    context.randReset(seed ? 2 : 0);
    context.randSeed(static_cast<int>(seed % INT32_MAX) + 1);
    context.assertOn(false);
    context.traceEverOn(VM_TRACE);
    instance->model.reset(new Vdesign(&context, "TOP"));
    instance->scope = context.scopeFind("TOP." WRAPPER_MODULE);

    Vdesign &model = *instance->model;
    model.bus = model.cls = model.sa0 = 0;
    model.pins = model.status = 0;
    *ports = {{&model.clock0, &model.clock1, &model.clock2, &model.clock3, &model.clock4, &model.clock5,
               &model.clock6, &model.clock7, &model.clock8, &model.clock9, &model.clock10, &model.clock11},
              &model.pins,
              &model.bus,
              &model.cls,
              &model.sa0,
              &model.status,
              model.seg.data(),
              &model.com,
              &model.pixel,
              &instance->watch};
    instance->watch.state = reinterpret_cast<const unsigned char *>(model.rootp->vlSymsp);
    instance->watch.state_size = sizeof(Vdesign__Syms);
    shim_watch_nothing(&instance->watch);
    for (uint8_t *clock : ports->clocks)
        *clock = 0;
    return instance;
}

void destroy(void *handle) {
    current = &instance_of(handle);
    Verilated::threadContextp(&instance_of(handle).context);
    delete &instance_of(handle);
    Verilated::threadContextp(Verilated::defaultContextp());
}

#ifdef ROOT_EVAL
// Past the first call, Vdesign::eval adds to this only the upkeep of threads.
__attribute__((flatten)) void eval_root(Vdesign &model) {
    ROOT_EVAL(model.rootp);
}
#endif

void halt(Instance &instance, const Stop &stop) {
    instance.running = false;
    instance.model->status |= STATUS_STOPPED;
    instance.stopped = stop.reason;
}

void eval(void *handle) {
    Instance &instance = instance_of(handle);
    current = &instance;
    turns_left = most_turns;
    try {
#ifdef ROOT_EVAL
        if (VL_LIKELY(instance.running))
            return eval_root(*instance.model);
#endif
        if (!instance.stopped.empty())
            return;
        if (!instance.running)
            turns_left = most_first_turns;
        instance.running = true;
        instance.model->eval();
    } catch (const Stop &stop) {
        halt(instance, stop);
    }
}

#ifdef IS_HOST
// For a tiny design, a call an edge costs as much as the evaluation, so the loop is here with that inlined.
__attribute__((flatten)) unsigned run_quietly(void *handle, unsigned most) {
    Instance &instance = instance_of(handle);
    Vdesign &model = *instance.model;
    auto &clock = model.clock0;
    const auto &status = model.status;
    const uint32_t quiet = status;
    const shim_watch watch = instance.watch;
    unsigned edges = 0;
    current = &instance;
    try {
        do {
            clock ^= 1;
            burst_edges = edges++;
            turns_left = most_turns;
#ifdef ROOT_EVAL
            ROOT_EVAL(model.rootp);
#else
            model.eval();
#endif
        } while (edges < most && status == quiet && !shim_watch_matches(&watch));
    } catch (const Stop &stop) {
        halt(instance, stop);
    }
    burst_edges = 0;
    return edges;
}
#else
constexpr std::nullptr_t run_quietly = nullptr; // a second copy of the design would double its build
#endif

void read_cells(void *handle, unsigned first, unsigned count, uint16_t *cells) {
    Verilated::dpiScope(instance_of(handle).scope);
    oledcheck_read_cells(first, count, reinterpret_cast<intptr_t>(cells));
}

void read_registers(void *handle, uint8_t *values) {
    Verilated::dpiScope(instance_of(handle).scope);
    oledcheck_read_registers(reinterpret_cast<intptr_t>(values));
}

const char *stopped(void *handle) {
    const std::string &reason = instance_of(handle).stopped;
    return reason.empty() ? nullptr : reason.c_str();
}

void start_assertions(void *handle) {
    instance_of(handle).context.assertOn(true);
}

const char *const undriven[] = {
#include "undriven.inc"
    nullptr};

// Verilator's "[5] %Error: t.v:9: Assertion failed in TOP.oledcheck.dut: text" has its own time, and our
// names.
std::string reword(const std::string &complaint, const char *file, int line) {
    size_t scope = complaint.find("Assertion failed in ");
    if (scope == std::string::npos)
        return complaint;
    size_t text = complaint.find(": ", scope);
    bool has_text = text != std::string::npos && complaint.find("'assert' failed", text) == std::string::npos;
    return "assertion failed" + place(file, line) + (has_text ? complaint.substr(text) : "");
}

const shim_point *cover_points(void *handle, size_t *count) {
    *count = instance_of(handle).points.size();
    return instance_of(handle).points.data();
}

constexpr char no_data_file[] = "$readmem file not found";

const char *missing_file() {
    static const bool is_missing = [] {
        shim_ports ports;
        is_muted = true;
        void *trial = create(0, &ports);
        eval(trial);
        bool stopped_for_it = instance_of(trial).stopped.rfind(no_data_file, 0) == 0;
        destroy(trial);
        is_muted = false;
        return stopped_for_it;
    }();
    return is_missing ? unopened.c_str() : nullptr;
}

int faulty_site = -1, site_fault;

void select_fault(int site, int fault) {
    faulty_site = site;
    site_fault = fault;
}

#if VM_TRACE
bool open_trace(void *handle, const char *path) {
    Instance &instance = instance_of(handle);
    try {
        instance.vcd.reset(new VerilatedVcdC);
        instance.model->trace(instance.vcd.get(), 99);
        instance.vcd->spTrace()->set_time_resolution("1ps");
        instance.vcd->open(path);
        return instance.vcd->isOpen();
    } catch (const Stop &) {
        return false;
    }
}

void trace(void *handle, int64_t time) {
    Instance &instance = instance_of(handle);
    try {
        instance.vcd->dump(static_cast<uint64_t>(time));
    } catch (const Stop &stop) { // the disk is full
        instance.stopped = stop.reason;
    }
}
#else
constexpr std::nullptr_t open_trace = nullptr, trace = nullptr;
#endif

} // namespace

void oledcheck_put_cell(long long cells, unsigned index, unsigned value) {
    reinterpret_cast<uint16_t *>(cells)[index] = static_cast<uint16_t>(value);
}

void oledcheck_put_byte(long long values, unsigned index, unsigned value) {
    reinterpret_cast<uint8_t *>(values)[index] = static_cast<uint8_t>(value);
}

extern "C" int oledcheck_fault_at(int site) {
    return site == faulty_site ? site_fault : -1;
}

// The runtime's VL_PRINTF: the design's first lines go to stderr, and the rest nowhere.
int oledcheck_print(const char *format, ...) {
    static unsigned lines;
    static std::string line;
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    int length = std::vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    turns_left -= turns_for_printing;
    if (std::strstr(text, no_data_file)) // Verilator would go on with an empty memory
        throw Stop{no_data_file + (": " + unopened)};
    if (std::strstr(text, "%Error") || std::strstr(text, "%Fatal"))
        last_complaint.assign(text, std::strcspn(text, "\n"));
    for (const char *at = text; *at && !is_muted && lines <= max_printed_lines; at++) {
        if (*at != '\n')
            line += *at;
        if (*at == '\n' || line.size() == sizeof text) {
            std::fprintf(stderr, "design: %s\n",
                         lines++ < max_printed_lines ? line.c_str() : "(no more is shown)");
            line.clear();
        }
    }
    return length;
}

void vl_finish(const char *file, int line, const char *) {
    throw Stop{"$finish" + place(file, line)};
}

void vl_stop(const char *file, int line, const char *) {
    std::string complaint;
    complaint.swap(last_complaint);
    throw Stop{complaint.empty() ? "$stop" + place(file, line) : reword(complaint, file, line)};
}

void vl_fatal(const char *file, int line, const char *, const char *message) {
    throw Stop{std::strstr(message, "converge") ? "a loop in its logic does not settle"
                                                : message + place(file, line)};
}

// The linker sends the runtime's fopen here, so that $readmemh and $fopen need no change of directory.
extern "C" FILE *__wrap_fopen(const char *path, const char *mode) {
    char *problem = nullptr;
    FILE *file = open_data(data_places.c_str(), path, mode, &problem);
    if (problem)
        unopened = problem;
    free(problem);
    return file;
}

extern "C" __attribute__((visibility("default"))) const shim *oledcheck_shim(const char *places,
                                                                             shim_opener *open) {
    static const shim functions = {
        create, destroy,      eval,         read_cells,   read_registers, stopped,          open_trace,
        trace,  missing_file, select_fault, cover_points, run_quietly,    start_assertions, undriven};
    data_places = places;
    open_data = open;
    return &functions;
}

#if VM_COVERAGE
// The model's sources follow this file. They announce their points to us, by the parameters of their
// __vlCoverInsert, as Verilator's own registry takes longer to fill than most tests take to run. And a point
// is only flagged, as counting it would be a locked addition.
// The keys and values that follow differ between releases, and some values do not outlive the call.
std::unordered_set<std::string> point_texts;
inline const char *as_text(const char *text) {
    return text;
}
template <typename Other> const char *as_text(const Other &) {
    return nullptr;
}
template <typename... Items> const char *kept_value(const char *key, Items... items) {
    const char *texts[] = {as_text(items)...};
    for (size_t i = 0; i + 1 < sizeof...(items); i++) {
        if (texts[i] && texts[i + 1] && std::strcmp(texts[i], key) == 0)
            return point_texts.insert(texts[i + 1]).first->c_str();
    }
    return "";
}
#undef VL_COVER_INSERT
#define VL_COVER_INSERT(registry, ...)                                                                       \
    newest->points.push_back({count32p, filenamep, lineno, column, pagep,                                    \
                              kept_value("comment", __VA_ARGS__), kept_value("linescov", __VA_ARGS__)})
#define fetch_add(one, order) store(one, order)
#endif
