/* Usage: fork_loop COUNT. What running each case in a process of its own costs with no runner. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int argc, char **argv) {
  int left = argc > 1 ? atoi(argv[1]) : 0, ended = 0, status;
  while (left-- > 0) {
    pid_t child = fork();
    if (child == 0) _exit(0);
    if (child > 0 && waitpid(child, &status, 0) == child && status == 0) ended++;
  }
  printf("%d ended\n", ended);
  return 0;
}
