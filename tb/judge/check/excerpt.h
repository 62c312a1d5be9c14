/* The pin changes round one moment, kept with the model's state before them, to be drawn as a waveform. */
#ifndef OLEDCHECK_JUDGE_CHECK_EXCERPT_H
#define OLEDCHECK_JUDGE_CHECK_EXCERPT_H

#include "report/wave/sketch.h"
#include "source/capture/traffic.h"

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

/* For a second reading, through a model of its own. Replaying returns whether it wants more. */
void excerpt_rewind(excerpt *part, const ssd13xx_config *config, ssd13xx_time aim);
bool excerpt_replay(excerpt *part, const pin_change *changes, size_t count);

/* Sketches those findings of `res` that lie in it. */
void excerpt_sketch(const excerpt *part, const result *res, sketchbook *book);

/* The annotated waveform, with the findings of `res` that lie in it. The traffic ends at `end`. */
bool excerpt_save(excerpt *part, const char *folder, ssd13xx_time end, const result *res, error *err);

#endif
