#include "qcd.h"

#include <string.h>

const qcd_particles *qcd_find(const char *name) {
  static const qcd_particles catalogue[] = {
      {"qqg", 3, {-11, 11}, {2, -2, 21}, {0}},
      {"qqgg", 4, {-11, 11}, {2, -2, 21, 21}, {0}},
      {"qqggg", 5, {-11, 11}, {2, -2, 21, 21, 21}, {0}},
      {"qqgggg", 6, {-11, 11}, {2, -2, 21, 21, 21, 21}, {0}},
      {"qqqq", 4, {-11, 11}, {2, -2, 2, -2}, {0}},
      {"qqqqg", 5, {-11, 11}, {2, -2, 2, -2, 21}, {0}},
      {"qqQQ", 4, {-11, 11}, {2, -2, 4, -4}, {0}},
      {"qqQQg", 5, {-11, 11}, {2, -2, 4, -4, 21}, {0}},
      {"ttg", 3, {-11, 11}, {6, -6, 21}, {173, 173}},
      {"ttgg", 4, {-11, 11}, {6, -6, 21, 21}, {173, 173}},
      {"gg2", 2, {21, 21}, {21, 21}, {0}},
      {"gg3", 3, {21, 21}, {21, 21, 21}, {0}},
      {"gg4", 4, {21, 21}, {21, 21, 21, 21}, {0}},
  };
  for (size_t i = 0; i < sizeof catalogue / sizeof *catalogue; i++) {
    if (strcmp(catalogue[i].name, name) == 0) {
      return &catalogue[i];
    }
  }
  return NULL;
}
