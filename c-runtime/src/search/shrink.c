/* Makes a failing example simpler, pass by pass, until no pass helps. */
#include "shrink.h"

#include "example.h"

#include <string.h>

#if PLATFORM_FORKS
/* Edits of two draws look only this far ahead, so that a pass takes linear time. */
#define PARTNER_REACH 8u
/* An item of a list may take this many draws. */
#define LONGEST_ITEM 4u

/* What a pass edits: a draw, and another draw or an element of the first. */
struct edit {
  struct shrinker *shrinker;
  unsigned index;
  unsigned other;
};

static struct example *start_candidate(struct shrinker *shrinker) {
  copy_example(shrinker->candidate, shrinker->best);
  return shrinker->candidate;
}

/* Returns whether the candidate has become the best. */
static int try_candidate(struct shrinker *shrinker) {
  const struct example *drawn;
  if (shrinker->runs_left == 0 || !is_simpler(shrinker->candidate, shrinker->best)) return 0;
  shrinker->runs_left--;
  if ((drawn = shrinker->run(shrinker)) == NULL || !is_simpler(drawn, shrinker->best)) return 0;
  copy_example(shrinker->best, drawn);
  if (shrinker->on_better) shrinker->on_better(shrinker);
  return 1;
}

/* Lowers a rank as far as `try_rank` accepts. The lowest few are tried first, since they often
 * work, and the nearest few last, since a failure may need an odd number or the like. */
static int lower_rank(const struct edit *edit, cester__uwide rank,
                      int (*try_rank)(const struct edit *, cester__uwide from, cester__uwide to)) {
  cester__uwide start = rank, low, step;
  for (low = 0; low < 2 && low < rank; low++) {
    if (try_rank(edit, rank, low)) return 1;
  }
  for (step = 1; step <= 3 && step < rank; step++) {
    /* Ranks that are a multiple of `step` lower are searched by halves. */
    cester__uwide accepted = 0, refused = rank / step + 1, top = rank;
    while (refused - accepted > 1 && edit->shrinker->runs_left > 0) {
      cester__uwide middle = accepted == 0 && step > 1 ? 1 : accepted + (refused - accepted) / 2;
      if (try_rank(edit, rank, top - middle * step)) {
        accepted = middle;
        rank = top - middle * step;
      } else {
        refused = middle;
      }
    }
  }
  return rank < start;
}

/* Gives the candidate's draw at an index, if there is one and it has the kind that a pass needs. */
static struct draw *scalar_draw(struct example *example, unsigned index) {
  return index < example->count && !IS_SEQUENCE(&example->draws[index]) ? &example->draws[index]
                                                                        : NULL;
}

static struct draw *integer_draw(struct example *example, unsigned index) {
  struct draw *draw = scalar_draw(example, index);
  return draw && draw->kind == DRAW_INT ? draw : NULL;
}

static unsigned length_at(const struct example *example, unsigned index) {
  return index < example->count ? example->draws[index].length : 0;
}

static int try_scalar(const struct edit *edit, cester__uwide from, cester__uwide to) {
  struct draw *draw = scalar_draw(start_candidate(edit->shrinker), edit->index);
  (void)from;
  if (!draw) return 0;
  set_scalar_rank(draw, to, edit->other != 0);
  return try_candidate(edit->shrinker);
}

static int shrink_scalar(struct shrinker *shrinker, unsigned index) {
  const struct draw *draw = scalar_draw(shrinker->best, index);
  struct edit edit;
  int improved = 0;
  double size;
  if (!draw) return 0;
  edit.shrinker = shrinker;
  edit.index = index;
  edit.other = 0;
  if (is_below_simplest(draw)) improved = try_scalar(&edit, 0, scalar_rank(draw));
  edit.other = (unsigned)is_below_simplest(draw);
  size = edit.other ? -draw->value.real : draw->value.real;
  if (draw->kind == DRAW_DOUBLE && size < 1e15) {
    improved |=
        try_scalar(&edit, 0, (cester__uwide)size) || try_scalar(&edit, 0, (cester__uwide)size + 1);
  }
  improved |= lower_rank(&edit, scalar_rank(draw), try_scalar);
  /* A value on the other side of zero may be nearer to it. */
  edit.other = !edit.other;
  return (scalar_rank(draw) > 0 && try_scalar(&edit, 0, scalar_rank(draw) - 1)) || improved;
}

/* Moves one integer to a rank, and another as far in the same or the opposite direction. */
static int try_pair(const struct edit *edit, cester__uwide to, int keeps_sum) {
  struct example *candidate = start_candidate(edit->shrinker);
  struct draw *first = integer_draw(candidate, edit->index),
              *second = integer_draw(candidate, edit->other);
  cester__uwide change;
  if (!first || !second) return 0;
  change = 0 - (cester__uwide)first->value.integer;
  set_scalar_rank(first, to, is_below_simplest(first));
  change += (cester__uwide)first->value.integer;
  second->value.integer =
      (cester__wide)((cester__uwide)second->value.integer + (keeps_sum ? 0 - change : change));
  return try_candidate(edit->shrinker);
}

static int try_same_difference(const struct edit *edit, cester__uwide from, cester__uwide to) {
  return (void)from, try_pair(edit, to, 0);
}

static int try_same_sum(const struct edit *edit, cester__uwide from, cester__uwide to) {
  return (void)from, try_pair(edit, to, 1);
}

static int shrink_pairs(struct shrinker *shrinker, unsigned index) {
  struct edit edit;
  int improved = 0, keeps_sum;
  edit.shrinker = shrinker;
  edit.index = index;
  for (edit.other = index + 1;
       edit.other <= index + PARTNER_REACH && edit.other < shrinker->best->count; edit.other++) {
    struct draw *draws = start_candidate(shrinker)->draws, first = draws[index];
    draws[index] = draws[edit.other];
    draws[edit.other] = first;
    if (draws[index].kind == first.kind) improved |= try_candidate(shrinker);
    for (keeps_sum = 0; keeps_sum < 2; keeps_sum++) {
      const struct draw *draw = integer_draw(shrinker->best, index);
      cester__uwide rank = draw ? scalar_rank(draw) : 0;
      /* One small step shows whether the two are tied, at less cost than a search. */
      if (rank == 0 || !try_pair(&edit, rank - 1, keeps_sum)) continue;
      lower_rank(&edit, rank - 1, keeps_sum ? try_same_sum : try_same_difference);
      improved = 1;
    }
  }
  return improved;
}

/* `counter` is the draw that may hold the length of a list, and is lowered by `items`. */
static int try_deletion(struct shrinker *shrinker, unsigned at, unsigned count, unsigned counter,
                        unsigned items) {
  struct example *candidate = start_candidate(shrinker);
  struct draw *length = items ? integer_draw(candidate, counter) : NULL;
  if (at + count > candidate->count || (items && (!length || scalar_rank(length) < items)))
    return 0;
  if (length) set_scalar_rank(length, scalar_rank(length) - items, is_below_simplest(length));
  candidate->count -= count;
  memmove(candidate->draws + at, candidate->draws + at + count,
          (candidate->count - at) * sizeof *candidate->draws);
  return try_candidate(shrinker);
}

static int delete_draws(struct shrinker *shrinker, unsigned index) {
  unsigned count;
  int improved = 0;
  for (count = LONGEST_ITEM; count > 0; count--) {
    while (try_deletion(shrinker, index, count, 0, 0)) improved = 1;
  }
  return improved;
}

/* If the draw at an index is the length of a list, this drops items from anywhere in that list. */
static int delete_items(struct shrinker *shrinker, unsigned index) {
  const struct draw *length = integer_draw(shrinker->best, index);
  unsigned size, items, at;
  int improved = 0;
  for (size = 1; length && size <= LONGEST_ITEM; size++) {
    if (scalar_rank(length) > (shrinker->best->count - index - 1) / size) break;
    for (items = (unsigned)scalar_rank(length); items > 0; items /= 2) {
      for (at = index + 1; at + items * size <= shrinker->best->count && shrinker->runs_left > 0;) {
        if (try_deletion(shrinker, at, items * size, index, items)) {
          improved = 1;
        } else {
          at += items * size;
        }
      }
    }
  }
  return improved;
}

/* Deletes a run of elements, or else makes them the simplest. */
static int try_run(struct shrinker *shrinker, unsigned index, unsigned at, unsigned count,
                   int deletes) {
  struct example *candidate = start_candidate(shrinker);
  struct draw *draw = &candidate->draws[index];
  unsigned *elements = candidate->elements + draw->first + at;
  if (deletes) {
    draw->length -= count;
    memmove(elements, elements + count, (draw->length - at) * sizeof *elements);
  } else {
    while (count-- > 0) elements[count] = element_of_rank(draw->kind, 0);
  }
  return try_candidate(shrinker);
}

/* With `other` past the end, this changes every element that has the rank, since they may have to
 * stay equal. */
static int try_element(const struct edit *edit, cester__uwide from, cester__uwide to) {
  struct example *candidate = start_candidate(edit->shrinker);
  const struct draw *draw = &candidate->draws[edit->index];
  unsigned at, length = length_at(candidate, edit->index);
  for (at = 0; at < length; at++) {
    unsigned *element = &candidate->elements[draw->first + at];
    if (at == edit->other || (edit->other >= length && element_rank(draw->kind, *element) == from))
      *element = element_of_rank(draw->kind, (unsigned)to);
  }
  return try_candidate(edit->shrinker);
}

static int shorten_sequence(struct shrinker *shrinker, unsigned index) {
  unsigned count, at;
  int improved = 0, deletes;
  for (deletes = 1; deletes >= 0; deletes--) {
    for (count = length_at(shrinker->best, index); count > 0; count /= 2) {
      for (at = 0; at + count <= length_at(shrinker->best, index) && shrinker->runs_left > 0;) {
        int is_better = try_run(shrinker, index, at, count, deletes);
        if (!is_better || !deletes) at += count;
        improved |= is_better;
      }
    }
  }
  return improved;
}

static int shrink_elements(struct shrinker *shrinker, unsigned index) {
  const struct example *best = shrinker->best;
  const struct draw *draw = &best->draws[index];
  struct edit edit;
  unsigned at, together;
  int improved = 0;
  edit.shrinker = shrinker;
  edit.index = index;
  for (at = 0; at < length_at(best, index); at++) {
    for (together = 0; together < 2 && at < length_at(best, index); together++) {
      edit.other = together ? ELEMENT_LIMIT : at;
      improved |= lower_rank(&edit, element_rank(draw->kind, best->elements[draw->first + at]),
                             try_element);
    }
  }
  return improved;
}

void shrink(struct shrinker *shrinker) {
  /* The passes that make an example shorter come first, because they make the others cheaper. */
  static int (*const passes[])(struct shrinker *, unsigned) = {
      delete_items, shorten_sequence, shrink_scalar, delete_draws, shrink_pairs, shrink_elements};
  unsigned pass, index;
  int improved;
  do {
    improved = 0;
    for (pass = 0; pass < COUNT_OF(passes); pass++) {
      for (index = 0; index < shrinker->best->count && shrinker->runs_left > 0; index++)
        improved |= passes[pass](shrinker, index);
    }
  } while (improved);
}
#endif
