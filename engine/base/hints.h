/* Hints to the compiler, mostly for the few loops that decide the speed of a parse. */
#ifndef GLR_BASE_HINTS_H
#define GLR_BASE_HINTS_H

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define NEVER_INLINE static __attribute__((noinline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)

/* The address of a value that lasts for the statement. Standalone parsers also compile as C++. */
#ifdef __cplusplus
#define TEMPORARY(Type, ...) (&const_cast<Type &>(static_cast<const Type &>((Type){__VA_ARGS__})))
#else
#define TEMPORARY(Type, ...) (&(Type){__VA_ARGS__})
#endif

#endif
