/* The layout of today's format, piece by piece. The readers in old/ use the pieces that have not
 * changed. A piece that reads something into new memory leaves that in its place even if it turns
 * out bad. */
#ifndef SARGE_LAYOUT_H
#define SARGE_LAYOUT_H

#include "state/codec.h"

#define SARGE_MOST_STORED_GROUPS 4096 /* of candidates from one source */

/* No weight is so far above its target that a control could reach this. */
#define SARGE_LARGEST_CONTROL 0x1p60

/* ---- event_format.c ---- */
void sarge_transfer_event(sarge_codec *c, int32_t n, sarge_past_event *event);
void sarge_transfer_membership(sarge_codec *c, sarge_membership *whole);
void sarge_transfer_conditions(sarge_codec *c, int32_t n, sarge_conditions *conditions);
void sarge_transfer_range(sarge_codec *c, int32_t n, sarge_range *range);
void sarge_transfer_origin(sarge_codec *c, sarge_origin *origin);
/* The events of a sample that has, or is to get, this capacity. */
void sarge_transfer_events(sarge_codec *c, int32_t capacity, sarge_sample *sample);
void sarge_transfer_sample(sarge_codec *c, sarge_sample *sample);

/* ---- model_format.c ---- */
void sarge_transfer_frame(sarge_codec *c, sarge_model *model);
/* All but whether it is confirmed. The earlier ones are read already. */
void sarge_transfer_peak(sarge_codec *c, sarge_model *model, sarge_peak *peak);
void sarge_transfer_shape(sarge_codec *c, int32_t n, sarge_shape *shape);
/* All of a blend but its cylinder. */
void sarge_transfer_sources(sarge_codec *c, bool hadrons, sarge_blend *blend);
void sarge_transfer_beam(sarge_codec *c, sarge_model *model, int32_t beam);
void sarge_transfer_trees(sarge_codec *c, sarge_model *model);
void sarge_transfer_model(sarge_codec *c, sarge_model *model);
/* Returns whether there is a network. */
bool sarge_transfer_network_inputs(sarge_codec *c, int32_t n, sarge_network *network);
void sarge_transfer_network_weights(sarge_codec *c, sarge_network *network);
void sarge_transfer_network(sarge_codec *c, int32_t n, sarge_network *network);

/* ---- search_format.c ---- */
void sarge_transfer_probe(sarge_codec *c, sarge_probe *probe);
/* All but its path. */
void sarge_transfer_line_probes(sarge_codec *c, sarge_line *line);
void sarge_transfer_program_test(sarge_codec *c, sarge_program_test *test);
void sarge_transfer_edge_tests(sarge_codec *c, sarge_edge_tests *tests);
void sarge_transfer_search(sarge_codec *c, int32_t n, sarge_search *search);

/* ---- learner_format.c ---- */
void sarge_transfer_watch_block(sarge_codec *c, sarge_watch *watch);
void sarge_transfer_schedule(sarge_codec *c, sarge_schedule *schedule);
/* With no set above `most_set`. */
void sarge_transfer_edges(sarge_codec *c, uint32_t most_set, sarge_edges *edges);
void sarge_transfer_learner(sarge_codec *c, sarge_learner *learner);

/* ---- variables_format.c ---- */

void sarge_transfer_numbers(sarge_codec *c, int32_t count, sarge_numbers *numbers);
void sarge_transfer_variables(sarge_codec *c, sarge_variables *variables);

/* ---- account_format.c ---- */
void sarge_transfer_powers(sarge_codec *c, sarge_sums *sums);
void sarge_transfer_mixed_sums(sarge_codec *c, sarge_sums *sums);
void sarge_transfer_stretches(sarge_codec *c, sarge_maximum *maximum);
void sarge_transfer_maximum(sarge_codec *c, sarge_maximum *maximum);
/* The rhythm, the first warm-up and the sums of the contributions. */
void sarge_transfer_blocks(sarge_codec *c, sarge_account *account);
void sarge_transfer_account(sarge_codec *c, sarge_account *account);

/* ---- ledger_format.c ---- */
/* As its place from 1, or 0 for NULL. */
void sarge_transfer_reference(sarge_codec *c, const sarge_patterns *patterns,
                              sarge_pattern **pattern);
/* All but its parts. */
void sarge_transfer_feedback(sarge_codec *c, sarge_open_event *event);
void sarge_transfer_open_event(sarge_codec *c, const sarge_patterns *patterns,
                               sarge_open_event *event);
void sarge_transfer_order(sarge_codec *c, int32_t patterns, sarge_call_order *order);
/* Transfers the number of entries that are kept, and makes room for them. */
int32_t sarge_transfer_entry_count(sarge_codec *c, sarge_patterns *patterns);
/* As its distance from the end, of at most `count`. */
void sarge_transfer_entry_number(sarge_codec *c, int64_t end, int32_t count, int64_t *number);
/* Gives the entry a copy of an event that was read. */
void sarge_keep_read_record(sarge_codec *c, const sarge_patterns *patterns,
                            const sarge_open_event *event, sarge_entry *entry);
void sarge_transfer_ledger(sarge_codec *c, sarge_patterns *patterns);

/* ---- cells_format.c ---- */
void sarge_transfer_cell_sums(sarge_codec *c, sarge_patterns *patterns);
void sarge_transfer_cells(sarge_codec *c, sarge_patterns *patterns);

/* ---- patterns_format.c ---- */
/* The pattern in place i, which reading first makes. NULL if the file is bad. */
sarge_pattern *sarge_pattern_at(sarge_codec *c, sarge_patterns *patterns, int32_t i,
                                sarge_pattern_key key);
sarge_pattern *sarge_transfer_key(sarge_codec *c, sarge_patterns *patterns, int32_t i);
/* The whole of each part, and the latest pattern. */
void sarge_transfer_links(sarge_codec *c, sarge_patterns *patterns);
void sarge_transfer_patterns(sarge_codec *c, sarge_patterns *patterns);

#endif
