/* The one scheduler of the table of suspects. It gives rows questions, and then asks the stalest
 * row that has any left.
 *
 * A row has two kinds of question. Checks belong to the search: they stand on a name or a dormant
 * peak, ask whose peak a pole is, or ask for a witness again. Looks follow each fit and each
 * surprise: they exchange a pair, or lay a parabola at a rough mass. */
#ifndef SARGE_AGENDA_H
#define SARGE_AGENDA_H

#include "search/inquiry.h"
#include "search/source.h"

/* What the test of the program and the lines have shown. */
typedef struct {
  bool has_noise;
  bool lines_may_miss; /* there are none, or many were rough */
} sarge_search_gaps;

/* Gives checks to the beams, to the names, and to all peaks that have been real; or with `only_new`
 * to the names that have never been asked about. */
void sarge_plan_checks(sarge_suspects *table, int32_t n, bool has_noise, bool only_new);

/* The integrand may be another: witnesses are asked for again, and each row may go to further fits.
 */
void sarge_doubt_suspects(sarge_suspects *table);

/* Gives looks to all rows that can have any. Pairs get them only `with_pairs`, as likeness seldom
 * changes. */
void sarge_plan_looks(sarge_suspects *table, int32_t n, bool with_pairs);

void sarge_cancel_questions(sarge_suspects *table);

typedef struct {
  bool has_checks, has_looks;
} sarge_agenda;

sarge_agenda sarge_agenda_of(const sarge_suspects *table);

/* These two use up questions of the stalest row that has any, until one is worth asking. False if
 * none is. Only an urgent look can start a likeness, or a pair that is only mostly alike would come
 * and go. */
bool sarge_next_check(sarge_suspects *table, const sarge_model *model, sarge_search_gaps gaps,
                      sarge_inquiry *inquiry);
bool sarge_next_look(sarge_suspects *table, const sarge_model *model, sarge_search_gaps gaps,
                     bool is_urgent, sarge_inquiry *inquiry);

/* Sets the energies that the inquiry waits for, where ET varies. */
void sarge_choose_energies(sarge_inquiry *inquiry, const sarge_probe_source *source);

#endif
