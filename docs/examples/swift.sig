// Expressions in the manner of Swift: literals with default types, optional promotion, Double and
// CGFloat standing in for each other, and array literals. The cheapest reading wins.
type Int Double CGFloat Float UInt Int8 Int64 Bool String
type Optional[a] Array[a] Items[a]

literal /[0-9]+/ : Int
literal /[0-9]+/ : Double cost 1
literal /[0-9]+/ : CGFloat cost 2
literal /[0-9]+/ : Float cost 2
literal /[0-9]+/ : UInt cost 2
literal /[0-9]+/ : Int8 cost 2
literal /[0-9]+/ : Int64 cost 2
literal /[0-9]+\.[0-9]+/ : Double
literal /[0-9]+\.[0-9]+/ : CGFloat cost 2
literal /[0-9]+\.[0-9]+/ : Float cost 2
literal /"[^"]*"/ : String
op nil : Optional[a]
op width : CGFloat
op ratio : Double
op count : Int
op name : String
op limit : Optional[Int]

op _ : Double -> CGFloat cost 11
op _ : CGFloat -> Double cost 10
op _ : Int -> Optional[Int] cost 5
op _ : Double -> Optional[Double] cost 5
op _ : String -> Optional[String] cost 5

op _+_ : Int, Int -> Int
op _+_ : Double, Double -> Double
op _+_ : CGFloat, CGFloat -> CGFloat
op _+_ : Float, Float -> Float
op _+_ : UInt, UInt -> UInt
op _+_ : Int8, Int8 -> Int8
op _+_ : Int64, Int64 -> Int64
op _-_ : Int, Int -> Int
op _-_ : Double, Double -> Double
op _-_ : CGFloat, CGFloat -> CGFloat
op _-_ : Float, Float -> Float
op _-_ : UInt, UInt -> UInt
op _-_ : Int8, Int8 -> Int8
op _-_ : Int64, Int64 -> Int64
op _*_ : Int, Int -> Int
op _*_ : Double, Double -> Double
op _*_ : CGFloat, CGFloat -> CGFloat
op _*_ : Float, Float -> Float
op _*_ : UInt, UInt -> UInt
op _*_ : Int8, Int8 -> Int8
op _*_ : Int64, Int64 -> Int64
op _/_ : Int, Int -> Int
op _/_ : Double, Double -> Double
op _/_ : CGFloat, CGFloat -> CGFloat
op _/_ : Float, Float -> Float
op _/_ : UInt, UInt -> UInt
op _/_ : Int8, Int8 -> Int8
op _/_ : Int64, Int64 -> Int64
op -_ : Int -> Int
op -_ : Double -> Double
op -_ : CGFloat -> CGFloat
op -_ : Float -> Float
op -_ : Int8 -> Int8
op -_ : Int64 -> Int64
op _+_ : String, String -> String
op _+_ : Array[a], Array[a] -> Array[a]
op _==_ : a, a -> Bool
op _&&_ : Bool, Bool -> Bool
op _??_ : Optional[a], a -> a
op Double : Int -> Double
op String : Int -> String

op [_] : a -> Array[a] @ 1 -> 9
op [_] : Items[a] -> Array[a]
op _,_ : a, a -> Items[a] @ 1, 1 -> 0
op _,_ : Items[a], a -> Items[a] @ 0, 1 -> 0

infixl 7 _*_ _/_
infixl 6 _+_ _-_
infixr 5 _??_
infix 4 _==_
infixl 3 _&&_
infixl 1 _,_
priority -_ > (_*_ _/_)
