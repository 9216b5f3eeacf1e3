# Needs glr where pkg-config finds it.
# Try: make && ./swift hard.swift

CFLAGS = -O2 -Wall -Wextra
GLR_CFLAGS := $(shell pkg-config --cflags glr)
GLR_LIBS := $(shell pkg-config --libs glr) -Wl,-rpath,$(shell pkg-config --variable=libdir glr)

swift: $(wildcard *.c *.h)
	$(CC) $(CFLAGS) $(GLR_CFLAGS) -o $@ $(filter %.c,$^) $(GLR_LIBS)

clean:
	rm -f swift

.PHONY: clean
