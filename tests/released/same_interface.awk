# Reads a release's public headers. Writes C that compiles only if today's headers still have each
# of their functions, types, constants and fields, unchanged.
function require(condition, what) {
    checks = checks "_Static_assert(" condition ", \"" what " has changed\");\n"
}

function end_struct(    i) {
    print "} old_" name ";"
    for (i = 1; i <= count; i++) {
        require("SAME_FIELD(" name ", " fields[i] ")", name "." fields[i])
    }
    if (!may_grow && fields[1] != "size") {
        require("sizeof(old_" name ") == sizeof(" name ")", "the size of " name)
    }
    name = ""
}

function read_field(line) {
    print line
    sub(/ *\/\*.*/, "", line)
    if (match(line, /\(\*[a-z_]+\)/)) {
        fields[++count] = substr(line, RSTART + 2, RLENGTH - 3)
    } else if (match(line, /[a-z_0-9]+;$/)) {
        fields[++count] = substr(line, RSTART, RLENGTH - 1)
    }
}

BEGIN {
    print "#include <glr/disambig.h>"
    print "#define SAME_FIELD(T, f) (offsetof(old_##T, f) == offsetof(T, f) && \\"
    print "    __builtin_types_compatible_p(__typeof__(&((old_##T *)0)->f), __typeof__(&((T *)0)->f)))"
}
name != "" && /^}/ { end_struct(); next }
name != "" { read_field($0); next }
/^typedef (struct|union) .* [{]$/ {
    name = $3
    count = 0
    may_grow = previous ~ /may gain fields/
    print "typedef " $2 " {"
    next
}
/^GLR_API/ || /^typedef [^{]*$/ || is_continued { print; is_continued = $0 !~ /;/ }
/^    GLR_[A-Z_0-9]+ = / { value = $0; sub(/.* = /, "", value); sub(/(,| *\/\*).*/, "", value)
                           require($1 " == (" value ")", $1) }
/^#define GLR_(NO|END)_/ { require($2 " == " $3, $2) }
{ previous = $0 }
END { printf "%s", checks }
