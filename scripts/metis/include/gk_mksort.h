/* A Shell sort in place of GKlib's quicksort, which is under the LGPL and so is not linked in. */
#pragma once

#define GK_MKQSORT(Type, items, count, isLess)                                \
  for (size_t gap_ = (count); gap_ > 1;) {                                    \
    gap_ = gap_ < 5 ? 1 : gap_ * 5 / 11;                                      \
    for (size_t next_ = gap_; next_ < (count); next_++) {                     \
      Type held_ = (items)[next_];                                            \
      size_t hole_ = next_;                                                   \
      while (hole_ >= gap_ && isLess((&held_), (&(items)[hole_ - gap_]))) {   \
        (items)[hole_] = (items)[hole_ - gap_];                               \
        hole_ -= gap_;                                                        \
      }                                                                       \
      (items)[hole_] = held_;                                                 \
    }                                                                         \
  }
