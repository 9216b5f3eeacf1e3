/* Hints to the compiler, for the few loops that decide the speed of a parse. */
#ifndef GLR_BASE_HINTS_H
#define GLR_BASE_HINTS_H

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define NEVER_INLINE static __attribute__((noinline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)

#endif
