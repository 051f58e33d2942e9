/* Usage: stopwatch RESULT COMMAND... Writes the seconds that the command took and the peak
 * kilobytes of its largest process. Node's own spawn would add more than the shortest rows take. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  struct rusage usage;
  double began = now(), seconds;
  pid_t child = argc > 2 ? fork() : -1;
  int status;
  FILE *result;
  if (child == 0) {
    execvp(argv[2], argv + 2);
    perror(argv[2]);
    _exit(127);
  }
  if (child < 0 || wait4(child, &status, 0, &usage) < 0) return 1;
  seconds = now() - began;
  if ((result = fopen(argv[1], "w")) == NULL) return 1;
  fprintf(result, "%.9f %ld\n", seconds, usage.ru_maxrss);
  return fclose(result) != 0 || status != 0;
}
