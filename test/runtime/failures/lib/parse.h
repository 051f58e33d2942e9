/* The code under test of these inputs. */
#ifndef PARSE_H
#define PARSE_H

int head_of(const int *list);
int apply(int (*function)(int));
void refuse(void);
void spin(void);

struct node {
  struct node *next;
};

struct node *push(struct node *list);
void drop(struct node *node);

#endif
