/* Declarations of the kinds that real headers hold. None of these functions has a definition. */
#ifndef CARRIER_H
#define CARRIER_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum state { REFUNDED = -1, OPEN, PAID };

struct line {
  char sku[8];
  unsigned fragile : 1;
  long cents;
};

struct receipt {
  struct line lines[2];
  enum state state;
  double tax;
};

typedef struct {
  const char *street;
  short number;
} address;

union code {
  unsigned number;
  unsigned char bytes[4];
};

typedef struct {
  int turns;
} lock[1];

long quote(const char *country, long grams);
int fetch(int key, void *out, size_t size);
int post(const void *bytes, size_t size);
void book(struct line line);
void notify(void (*done)(int), void *context);
int note(int level, const char *format, ...);
int note_list(const char *format, va_list values);
struct receipt settle(int order);
address forward(address to);
enum state move_on(enum state from, bool is_forced);
float weigh(float tare, double gross, long double limit);
union code scan(union code code);
int total(const int prices[], int grid[][3], char kind);
void (*handler_of(int event))(int);
void take(lock which);
void ping(void);
void file_line(const struct line *line);
void count_lines(short *count);
void release(char *text);

#ifdef __cplusplus
}
#endif

#endif
