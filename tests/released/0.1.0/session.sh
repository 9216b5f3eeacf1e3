# shellcheck shell=sh
# What users of release 0.1.0 type. session.out is what that release printed.
run() {
    echo "\$ $*"
    "$@" 2>/dev/null
    echo "status $?"
}

run glrparse stored.glr -e "if if a + b * 'c' ^ d else if; f();"
run glrparse stored.glr --trees all -e 'a = b + c;'
run glrparse stored.glr --count -e 'a = b + c = d * e;'
run glrparse stored.glr --postfix -e 'a + b;'
run glrparse stored.glr --residue -e 'x; a = b + c;'
run glrparse stored.glr --tokens -e 'e * NAME ;'
run glrparse stored.glr --start e --method lalr -H -e 'a ^ b ^ c'
run glrparse stored.glr --recover -e 'a + b c;'
run glrparse stored.glr --check -e "'a'();"
run glrparse stored.glr --unique -e 'a = b + c;'
run glrparse stored.glr --max-states 3 -e 'a;'
run glrparse missing.glr -e 'a;'
run glrparse words.glr -e 'c b , b , . i'
run glrgen words.glr --free-positions
run glrgen words.glr --method lalr --stats
run glrparse words.sig -e 'succ cost + 1 :: subtype(2) + nil'
run glrparse words.sig -e '(identifier " 1 ") @ nil'
run glrparse words.sig --expect Int -e nil
