#include "source/capture/formats/foreign.h"

#include <string.h>
#include <strings.h>

#include "base/memory.h"

#define SALEAE_1                                                                                             \
    "a Saleae Logic 1 file, whose format is its own; in Logic use Options > Export Data, as VCD or CSV"
#define TABLE                                                                                                \
    "a protocol analyser's table, which has bytes but no edges; export the raw channels as CSV or VCD"
#define SCOPE "an oscilloscope's binary waveform; save the channels as CSV instead"
#define PICTURE "a picture; export the samples themselves, as VCD or CSV"
#define SHEET "a spreadsheet; save it as CSV, or give the file that the instrument wrote"
#define PACKED "packed in a way that is not read; unpack it, or use gzip"
#define DATABASE "a simulator's own database; have the simulator write a VCD ($dumpfile and $dumpvars)"
#define WLF "a ModelSim or Questa WLF file; convert it with wlf2vcd"
#define MAGIC(bytes) bytes, sizeof(bytes) - 1

typedef struct {
    const char *mark, *advice;
} clue;

static const char *by_magic(const text_stream_head *head) {
    static const struct {
        const char *bytes;
        size_t size;
        const char *advice;
    } magics[] = {
        {MAGIC("\x7F\x01\x01\x0A"
               "Data save2"),
         SALEAE_1},
        {MAGIC("GHDLwave"), "a GHDL GHW file; run GHDL with --vcd=FILE or --fst=FILE instead"},
        {MAGIC("\x89PNG"), PICTURE},
        {MAGIC("\xFF\xD8\xFF"), PICTURE},
        {MAGIC("GIF8"), PICTURE},
        {MAGIC("%PDF"), "a PDF document; export the samples themselves, as VCD or CSV"},
        {MAGIC("\xD0\xCF\x11\xE0"), SHEET},
        {MAGIC("\xFD"
               "7zXZ"),
         PACKED},
        {MAGIC("BZh9"), PACKED},
        {MAGIC("\x28\xB5\x2F\xFD"), PACKED},
        {MAGIC("7z\xBC\xAF"), PACKED},
        {MAGIC("Rar!\x1A"), PACKED},
        {MAGIC("\x1F\x8B"), "packed with gzip twice; gunzip it once"},
        {MAGIC("\x0F\x0F:WFM#"), SCOPE}, /* Tektronix */
        {MAGIC("\xF0\xF0:WFM#"), SCOPE},
        {MAGIC(":WFMP"), SCOPE},
        {MAGIC("AG10"), SCOPE}, /* Agilent and Keysight */
        {MAGIC("RG01"), SCOPE}, /* Rigol */
        {MAGIC("\xA5\xA5"), SCOPE},
        {MAGIC("\x01\xFF\xFF\xFF"), SCOPE},
    };
    for (size_t i = 0; i < COUNT_OF(magics); i++)
        if (head->size >= magics[i].size && memcmp(head->bytes, magics[i].bytes, magics[i].size) == 0)
            return magics[i].advice;
    return NULL;
}

static const char *by_clue(const clue *clues, size_t count, const char *text, size_t size) {
    for (size_t i = 0; i < count; i++)
        if (memmem(text, size, clues[i].mark, strlen(clues[i].mark)))
            return clues[i].advice;
    return NULL;
}

const char *foreign_advice(const text_stream_head *head) {
    static const clue members[] = {
        {"[Content_Types].xml", SHEET},
        {"xl/worksheets/", SHEET},
        {"opendocument.spreadsheet", SHEET},
    };
    static const clue columns[] = {
        {"Packet ID", TABLE}, {"Analyzer Name", TABLE}, {"start_time", TABLE}, {"Id,Time[", TABLE}};
    if (strncmp(head->bytes, "PK\3\4", 4) == 0)
        return by_clue(members, COUNT_OF(members), head->bytes, head->size);
    const char *advice = by_magic(head);
    if (advice || head->text[0] == '$')
        return advice;
    return by_clue(columns, COUNT_OF(columns), head->text, strcspn(head->text, "\n"));
}

const char *foreign_advice_by_name(const char *path) {
    static const clue endings[] = {
        {".sal", "no ZIP archive, so not a whole Saleae capture; save it again from Logic 2"},
        {".logicdata", SALEAE_1},
        {".wlf", WLF},
        {".fsdb", DATABASE},
        {".vpd", DATABASE},
        {".wdb", DATABASE},
        {".trn", DATABASE},
        {".wfm", SCOPE},
        {".isf", SCOPE},
        {".trc", SCOPE},
        {".psdata", SCOPE},
        {".bmp", PICTURE},
        {".kvdat", "a Kingst file with no samples near its start; try --format kvdat, or export it as CSV"},
        {".vec", "a vector, not a capture; `oledcheck run` takes vectors"},
    };
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < COUNT_OF(endings); i++)
        if (strcasecmp(ending, endings[i].mark) == 0)
            return endings[i].advice;
    return "not a capture in a known format; export it as VCD, FST, sigrok .sr, DSView .dsl or CSV, or give "
           "--format";
}
