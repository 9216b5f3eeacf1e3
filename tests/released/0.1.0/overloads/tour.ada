type Integer is range;
type Float is digits;
type Vector;
convert Integer to Float;

function "+" (Integer, Integer) return Integer;
function "+" (Float, Float) return Float;
function "*" (Float, Vector) return Vector;
function Zero return Integer;
function Zero return Vector;
procedure Put (Integer);
procedure Put (Float);

N : Integer;
V : Vector;

Put (N + 1);
Put (N + 0.5);
V := (N + Zero) * Zero;
