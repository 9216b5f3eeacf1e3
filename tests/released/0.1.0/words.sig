// Words that a later release may want for itself, as names of types, variables and operators.
type Int List[cost] Pair[bind, cost]
literal /[0-9]+/ : Int
op nil : List[cost]
op cost : Int
op subtype : bind -> List[bind]
op identifier_ : cost -> cost
op _@_ : bind, cost -> Pair[bind, cost]
op _::_ : a, List[a] -> List[a]
op _+_ : Int, Int -> Int
op _+_ : List[a], List[a] -> List[a]
op "_" : Int -> Int
op __ : (a -> b), a -> b
op succ : (Int -> Int)
infixl 6 _+_
infixr 5 _::_
priority __ > identifier_ > _+_
