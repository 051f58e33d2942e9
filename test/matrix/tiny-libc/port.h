/* What libc.c needs from the file for each processor, besides `exit`. */
void put_letter(char letter);
char *heap_start(void);
