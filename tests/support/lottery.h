/* Plays the program of a ticket. */
#ifndef TEST_LOTTERY_H
#define TEST_LOTTERY_H

#include "ticket.h"

typedef enum { RIGHT, FLAGGED, WRONG, VERDICTS } verdict;

typedef struct {
  verdict verdict; /* WRONG is wrong and trusted, at any point of a scan */
  double sigma, error;
  int32_t trust;
} lottery_outcome;

lottery_outcome play_ticket(ticket t);

#endif
