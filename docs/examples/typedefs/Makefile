# Needs glrgen on PATH, and glr where pkg-config finds it.
# Try: make && ./typedefs sample.txt

CFLAGS = -O2 -Wall -Wextra
GLR_CFLAGS := $(shell pkg-config --cflags glr)
GLR_LIBS := $(shell pkg-config --libs glr) -Wl,-rpath,$(shell pkg-config --variable=libdir glr)

typedefs: typedefs.c
	$(CC) $(CFLAGS) $(GLR_CFLAGS) -o $@ typedefs.c $(GLR_LIBS)

typedefs.c: typedefs.glr
	glrgen --main -o $@ typedefs.glr

clean:
	rm -f typedefs typedefs.c typedefs.h

.PHONY: clean
