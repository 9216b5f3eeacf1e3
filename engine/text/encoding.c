#include "engine/text/encoding.h"

#include "engine/base/options.h"
#include "engine/text/utf8.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

/* The C library goes wrong where a buffer, ours or its own, fills in the middle of a character that
 * is several code points. So it gets so little at a time that none can. */
enum {
    CHUNK = 1024,
    CHUNK_ROOM = 8 * UTF8_LONGEST * CHUNK
};

struct glr_decoded {
    Heap *heap;
    glr_source source;
};

typedef struct ByteOrderMark {
    const char *bytes;
    size_t length;
    const char *encoding; /* NULL for UTF-8, which needs no conversion */
} ByteOrderMark;

typedef struct Decoding {
    const glr_source *raw;
    glr_decode_options options;
    glr_diagnostics *diagnostics;
    glr_decoded *result;
} Decoding;

bool encoding_check(Reporter *reporter, glr_span span) {
    const char *text = reporter->source->text;
    size_t bad = span.start + utf8_valid_length(text + span.start, span.end - span.start);
    if (bad < span.end) {
        report(reporter, GLR_ERROR, "encoding", (glr_span){bad, bad + 1},
               "byte 0x%02X is not valid UTF-8", (unsigned char)text[bad]);
    }
    return bad == span.end;
}

static const ByteOrderMark *find_mark(const glr_source *raw) {
    /* UTF-32LE comes before UTF-16LE, whose mark starts its own. */
    static const ByteOrderMark marks[] = {{"\xEF\xBB\xBF", 3, NULL},
                                          {"\xFF\xFE\0\0", 4, "UTF-32LE"},
                                          {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                                          {"\xFF\xFE", 2, "UTF-16LE"},
                                          {"\xFE\xFF", 2, "UTF-16BE"}};
    for (const ByteOrderMark *mark = marks; mark < marks + COUNT_OF(marks); mark++) {
        if (raw->length >= mark->length && memcmp(raw->text, mark->bytes, mark->length) == 0) {
            return mark;
        }
    }
    return NULL;
}

/* ASCII in UTF-16 is well-formed UTF-8 too, but for its NULs. */
static bool looks_like_utf8(const glr_source *raw) {
    return raw->length == 0 || (utf8_valid_length(raw->text, raw->length) == raw->length &&
                                !memchr(raw->text, '\0', raw->length));
}

static void close_converter(void *converter) {
    iconv_close(converter);
}

static iconv_t open_converter(Reporter *reporter, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        if (errno == ENOMEM) {
            heap_fail(reporter->heap, GLR_NO_MEMORY);
        }
        report(reporter, GLR_ERROR, "unknown-encoding", NO_SPAN, "unknown encoding '%s'", encoding);
        heap_fail(reporter->heap, GLR_BAD_ARGUMENT);
    }
    heap_defer(reporter->heap, close_converter, converter);
    return converter;
}

/* Replaces the decoded source's bytes by their UTF-8 form. A fault is shown at the end of what
 * could be converted, which gives it the right line and column. */
static void convert(Reporter *reporter, const char *encoding, glr_decoded *decoded) {
    iconv_t converter = open_converter(reporter, encoding);
    glr_source *source = &decoded->source;
    char *input = (char *)source->text;
    const char *input_end = input + source->length;
    char *text = NULL;
    size_t length = 0;
    size_t capacity = 0;
    int fault = 0;
    for (bool is_last = false; !is_last && fault == 0;) {
        size_t left = (size_t)(input_end - input);
        if (capacity - length < CHUNK_ROOM) {
            capacity += CHUNK_ROOM + (left > length / 4 ? left : length / 4);
            text = (char *)heap_resize(decoded->heap, text, capacity, 1);
        }
        is_last = left <= CHUNK;
        left = is_last ? left : CHUNK;
        char *output = text + length;
        size_t room = capacity - length;
        /* The second call gives up a character that some encodings hold back for an accent. */
        bool done = iconv(converter, &input, &left, &output, &room) != SIZE_MAX &&
                    (!is_last || iconv(converter, NULL, NULL, &output, &room) != SIZE_MAX);
        fault = done || (errno == EINVAL && !is_last && left < CHUNK) ? 0 : errno;
        length = (size_t)(output - text);
    }
    *source = (glr_source){source->name, text, length};
    if (fault == 0) {
        return;
    }
    glr_span end = {length, length};
    if (fault == EINVAL) {
        report(reporter, GLR_ERROR, "encoding", end, "the text ends inside a %s character",
               encoding);
    } else {
        report(reporter, GLR_ERROR, "encoding", end, "byte 0x%02X is not valid %s",
               (unsigned char)*input, encoding);
    }
    heap_fail(reporter->heap, GLR_REJECTED);
}

static void decode(Heap *scratch, void *context) {
    Decoding *decoding = (Decoding *)context;
    Heap *heap = heap_child(scratch);
    glr_decoded *decoded = NEW(heap, glr_decoded);
    *decoded = (glr_decoded){heap, *decoding->raw};
    const char *encoding = decoding->options.encoding;
    const ByteOrderMark *mark = find_mark(decoding->raw);
    if (mark) {
        decoded->source.text += mark->length;
        decoded->source.length -= mark->length;
        encoding = mark->encoding;
    } else if (encoding && (decoding->options.flags & GLR_PREFER_UTF8) &&
               looks_like_utf8(decoding->raw)) {
        encoding = NULL;
    }
    if (encoding) {
        Reporter reporter = {
            .heap = scratch, .list = decoding->diagnostics, .source = &decoded->source};
        convert(&reporter, encoding, decoded);
    }
    heap_detach(heap);
    decoding->result = decoded;
}

glr_status glr_decode(const glr_source *raw, const glr_decode_options *options,
                      glr_diagnostics *diagnostics, glr_decoded **result) {
    Decoding decoding = {.raw = raw, .diagnostics = diagnostics};
    if (!raw || !result || !options_read(&decoding.options, sizeof decoding.options, options)) {
        return GLR_BAD_ARGUMENT;
    }
    glr_status status = heap_run_scratch(decoding.options.allocator, decode, &decoding);
    if (status == GLR_OK) {
        *result = decoding.result;
    }
    return status;
}

const glr_source *glr_decoded_source(const glr_decoded *decoded) {
    return &decoded->source;
}

void glr_decoded_free(glr_decoded *decoded) {
    if (decoded) {
        heap_free(decoded->heap);
    }
}
