/* The fast path compiles to one piece of code, with every rare path kept out of it. */
#ifndef NOR_BASE_INLINING_H
#define NOR_BASE_INLINING_H

#if defined(__GNUC__)
#define NOR_FLATTEN __attribute__((flatten))
#define NOR_NOINLINE __attribute__((noinline))
#else
#define NOR_FLATTEN
#define NOR_NOINLINE
#endif

#endif
