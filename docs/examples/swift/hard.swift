// Each of these has the shape of an expression on which Swift's compiler has given up, with "unable to
// type-check this expression in reasonable time" or its older wording. The comment says where that was shown.
let n: Int
let limit: Int?
let scale: Float
let width: CGFloat
let ratio: Double
let label: String
let sizes: [Int]
let words: [String]

// Matt Gallagher, "Exponential time complexity in the Swift type checker": the next three
let negations: Double = -(7 + 1) + -(2 + 9) + -(4 + 4) + -(6)
let root = 2 * sqrt(5.0) * 9 * 8 * 7 * 6 * 4
let power: (Double) -> Double = { $0 * $0 * $0 * $0 * $0 - $0 * $0 * $0 }
// swiftlang/swift, issue 52563
let roots = [(-n + 3) / (4 * n), (-n - 3) / (4 * n), (n - 1) / (2 * n)]
// Open Radar 19676346
let weighted = n * sizes[0] + n * sizes[1] + n * sizes[2] + sizes[3] + sizes[4]
// The Swift forums, "What is wrong with type inference?"
let places: [Float] = sizes.map { 5.0 + 40.0 * Float($0 % 3) + 2.5 * Float($0 * 8) }
// Swift's own tests of slow expressions: nil_coalescing_dictionary_values
let table = ["a": limit ?? 1, "b": limit ?? 2, "c": limit ?? 3, "d": limit ?? 4, "e": nil]
// The same: mixed_string_array_addition
let tags = words.map { "<" + $0 + ">" + $0 + "</" + $0 + ">" } + ["end"]
// The same: rdar22877285 and rdar18800950, which are ill typed
let message = "x" + n + "y" + n + "z" + n
let mixed = (ratio * 3 * (2 * (1 - scale / scale) - 5) * scale + 7) * (ratio * 3 + 1)

// Double and CGFloat stand for each other, and a value becomes an optional.
let inset = width * 2 + ratio / 3 - 1
let chosen: Double? = n > 2 && label == "" ? -width : 1
