# Needs glrgen on PATH, and glr where pkg-config finds it. Try: make && echo '1 + 2 * 3' | ./calc

CFLAGS = -O2 -Wall -Wextra
GLR_CFLAGS := $(shell pkg-config --cflags glr)
GLR_LIBS := $(shell pkg-config --libs glr) -Wl,-rpath,$(shell pkg-config --variable=libdir glr)

calc: calc.c
	$(CC) $(CFLAGS) $(GLR_CFLAGS) -o $@ calc.c $(GLR_LIBS) -lm

calc.c: calc.glr
	glrgen --main -o $@ calc.glr

clean:
	rm -f calc calc.c calc.h

.PHONY: clean
