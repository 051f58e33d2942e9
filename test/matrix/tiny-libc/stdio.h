#include <stddef.h>

typedef struct file FILE;
extern FILE *stdout, *stderr;

int fprintf(FILE *stream, const char *format, ...);
int fflush(FILE *stream);
