/* The pin changes round one moment, kept with the model's state before them, to be drawn as a waveform. */
#ifndef OLEDCHECK_JUDGE_CHECK_EXCERPT_H
#define OLEDCHECK_JUDGE_CHECK_EXCERPT_H

#include "report/wave/sketch.h"
#include "source/pin_source.h"

typedef struct excerpt excerpt;

excerpt *excerpt_new(void);
void excerpt_free(excerpt *part);

/* Until it is aimed, it holds the latest changes. `time` must not be before the last batch. */
void excerpt_aim(excerpt *part, ssd13xx_time time);
bool excerpt_is_aimed(const excerpt *part);

/* Give it each batch before `model` takes it; a batch is as many of the `wanted` as there is room for. */
size_t excerpt_room(const excerpt *part, size_t wanted);
void excerpt_record(excerpt *part, const ssd13xx *model, const pin_change *changes, size_t count);

bool excerpt_covers(const excerpt *part, ssd13xx_time time);

/* Fills it afresh with what lies round `aim`, from a second play of the source. */
bool excerpt_replay(excerpt *part, pin_source *source, ssd13xx_time aim, error *err);

/* Sketches those findings of `res` that lie in it. */
void excerpt_sketch(const excerpt *part, const result *res, sketchbook *book);

/* The annotated waveform, with the findings of `res` that lie in it. The traffic ends at `end`. */
bool excerpt_save(excerpt *part, const char *folder, ssd13xx_time end, const result *res, error *err);

#endif
