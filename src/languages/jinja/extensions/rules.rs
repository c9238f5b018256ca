//! The cards of the extensions. The state `s` also has the static fields `sh` and the output `out`, and `i` is
//! `Val (Intg i)`.

/// Declares the slides' rules, which it is given, and then these.
macro_rules! rules_and_extensions {
    ({ $($small:tt)* } { $($other:tt)* }) => {
        $crate::calculus::rules! {
            /// The small-step rules.
            enum Rule;
            $($small)*
            NewArrayRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
                "P ⊢ ⟨new T[e], s⟩ → ⟨new T[e′], s′⟩"
                "The size goes first.";
            NewArrayThrow: Propagation []
                "P ⊢ ⟨new T[Throw a], s⟩ → ⟨Throw a, s⟩"
                "An exception in the size drops the rest.";
            RedNewArrayNegative: Reduction ["i < 0"]
                "P ⊢ ⟨new T[i], s⟩ → ⟨throw new NegativeArraySize, s⟩"
                "A negative size throws a new object.";
            RedNewArrayFail: Reduction ["0 ≤ i", "new-Addr h = None"]
                "P ⊢ ⟨new T[i], s⟩ → ⟨THROW OutOfMemory, s⟩"
                "Without room for the cells, `new` throws.";
            RedNewArray: Reduction ["0 ≤ i", "new-Addr h = ⌊a⌋", "h′ = h(a ↦ (T[], i × default-val T))"]
                "P ⊢ ⟨new T[i], s⟩ → ⟨addr a, s′⟩"
                "Makes an array of default values.";
            AAccRed1: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
                "P ⊢ ⟨e[e₂], s⟩ → ⟨e′[e₂], s′⟩"
                "The array goes first.";
            AAccThrow1: Propagation []
                "P ⊢ ⟨Throw a[e₂], s⟩ → ⟨Throw a, s⟩"
                "An exception in the array drops the rest.";
            AAccRed2: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
                "P ⊢ ⟨Val v₁[e], s⟩ → ⟨Val v₁[e′], s′⟩"
                "The index goes next.";
            AAccThrow2: Propagation []
                "P ⊢ ⟨Val v₁[Throw a], s⟩ → ⟨Throw a, s⟩"
                "An exception in the index drops the rest.";
            RedAAccNull: Reduction []
                "P ⊢ ⟨null[i], s⟩ → ⟨THROW NullPointer, s⟩"
                "`null` has no cells.";
            RedAAccBounds: Reduction ["h a = ⌊(T[], cs)⌋", "¬ 0 ≤ i < |cs|"]
                "P ⊢ ⟨addr a[i], s⟩ → ⟨throw new ArrayIndexOutOfBounds, s⟩"
                "An index outside the array throws a new object.";
            RedAAcc: Reduction ["h a = ⌊(T[], cs)⌋", "0 ≤ i < |cs|", "cs i = v"]
                "P ⊢ ⟨addr a[i], s⟩ → ⟨Val v, s⟩"
                "Reads a cell.";
            AAssRed1: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
                "P ⊢ ⟨e[e₂] := e₃, s⟩ → ⟨e′[e₂] := e₃, s′⟩"
                "The array goes first.";
            AAssThrow1: Propagation []
                "P ⊢ ⟨Throw a[e₂] := e₃, s⟩ → ⟨Throw a, s⟩"
                "An exception in the array drops the rest.";
            AAssRed2: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
                "P ⊢ ⟨Val v₁[e] := e₃, s⟩ → ⟨Val v₁[e′] := e₃, s′⟩"
                "The index goes next.";
            AAssThrow2: Propagation []
                "P ⊢ ⟨Val v₁[Throw a] := e₃, s⟩ → ⟨Throw a, s⟩"
                "An exception in the index drops the rest.";
            AAssRed3: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
                "P ⊢ ⟨Val v₁[Val v₂] := e, s⟩ → ⟨Val v₁[Val v₂] := e′, s′⟩"
                "The value goes next.";
            AAssThrow3: Propagation []
                "P ⊢ ⟨Val v₁[Val v₂] := Throw a, s⟩ → ⟨Throw a, s⟩"
                "An exception in the value drops the rest.";
            RedAAssNull: Reduction []
                "P ⊢ ⟨null[i] := Val v, s⟩ → ⟨THROW NullPointer, s⟩"
                "`null` has no cells, which only shows once all three operands are values.";
            RedAAssBounds: Reduction ["h a = ⌊(T[], cs)⌋", "¬ 0 ≤ i < |cs|"]
                "P ⊢ ⟨addr a[i] := Val v, s⟩ → ⟨throw new ArrayIndexOutOfBounds, s⟩"
                "An index outside the array throws a new object.";
            RedAAssStore: Reduction ["h a = ⌊(T[], cs)⌋", "0 ≤ i < |cs|", "¬ P,h ⊢ v :≤ T"]
                "P ⊢ ⟨addr a[i] := Val v, s⟩ → ⟨throw new ArrayStore, s⟩"
                "The array may be of a narrower type than the checker saw, so each store is tested.";
            RedAAss: Reduction ["h a = ⌊(T[], cs)⌋", "0 ≤ i < |cs|", "P,h ⊢ v :≤ T", "h′ = h(a ↦ (T[], cs(i ↦ v)))"]
                "P ⊢ ⟨addr a[i] := Val v, s⟩ → ⟨unit, s′⟩"
                "Writes a cell. With `--assign value` it yields v.";
            ALengthRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
                "P ⊢ ⟨e.length, s⟩ → ⟨e′.length, s′⟩"
                "The array goes first.";
            ALengthThrow: Propagation []
                "P ⊢ ⟨Throw a.length, s⟩ → ⟨Throw a, s⟩"
                "An exception in the array drops the rest.";
            RedALengthNull: Reduction []
                "P ⊢ ⟨null.length, s⟩ → ⟨THROW NullPointer, s⟩"
                "`null` has no length.";
            RedALength: Reduction ["h a = ⌊(T[], cs)⌋"]
                "P ⊢ ⟨addr a.length, s⟩ → ⟨|cs|, s⟩"
                "The number of cells.";
            SFAssRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
                "P ⊢ ⟨C.F := e, s⟩ → ⟨C.F := e′, s′⟩"
                "The value goes first.";
            SFAssThrow: Propagation []
                "P ⊢ ⟨C.F := Throw a, s⟩ → ⟨Throw a, s⟩"
                "An exception in the value drops the rest.";
            RedSFAss: Reduction ["P ⊢ C sees static F:T in D", "sh′ = sh((F, D) ↦ v)"]
                "P ⊢ ⟨C.F := Val v, s⟩ → ⟨unit, s′⟩"
                "Writes a static field. With `--assign value` it yields v.";
            PrintRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
                "P ⊢ ⟨print(e), s⟩ → ⟨print(e′), s′⟩"
                "The operand goes first.";
            PrintThrow: Propagation []
                "P ⊢ ⟨print(Throw a), s⟩ → ⟨Throw a, s⟩"
                "An exception in the operand drops the rest.";
            RedPrint: Reduction ["out′ = out @ text v"]
                "P ⊢ ⟨print(Val v), s⟩ → ⟨unit, s′⟩"
                "Adds the text of a value to the output.";
            RedSFAcc: Reduction ["P ⊢ C sees static F:T in D", "sh (F, D) = ⌊v⌋"]
                "P ⊢ ⟨C.F, s⟩ → ⟨Val v, s⟩"
                "Reads a static field.";
            SCallParams: Congruence ["P ⊢ ⟨es, s⟩ [→] ⟨es′, s′⟩"]
                "P ⊢ ⟨C.M(es), s⟩ → ⟨C.M(es′), s′⟩"
                "The arguments go first.";
            SCallThrowParams: Propagation []
                "P ⊢ ⟨C.M(map Val vs @ Throw a · es), s⟩ → ⟨Throw a, s⟩"
                "An exception in an argument drops the call.";
            RedSCall: Reduction ["P ⊢ C sees static M: Ts → T = (pns, body) in D", "|vs| = |pns|"]
                "P ⊢ ⟨C.M(map Val vs), s⟩ → ⟨blocks (pns, Ts, vs, body), s⟩"
                "Steps to the body, inside a block for each parameter. There is no `this`.";
            RedBuiltInCall: Reduction ["M is built in for v", "M (v, vs, s) = ⌊(v′, s′)⌋"]
                "P ⊢ ⟨Val v.M(map Val vs), s⟩ → ⟨Val v′, s′⟩"
                "A native method of Java's library takes one step, also a static one. Where it has no result, its body runs.";
            RedConvert: Reduction ["convert (T, v) = ⌊v′⌋"]
                "P ⊢ ⟨Cast T (Val v), s⟩ → ⟨Val v′, s⟩"
                "Converts a number as Java's cast does: an integer keeps its lowest bits, and a fraction is cut off towards zero.";
            RedThrowString: Reduction []
                "P ⊢ ⟨throw Val (Str s), s⟩ → ⟨THROW ClassCast, s⟩"
                "A string may have the type Object, but only an object can be thrown.";
            ---
            $($other)*
            NewArrayThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
                "P ⊢ ⟨new T[e], s₀⟩ ⇒ ⟨Throw a, s₁⟩"
                "The size throws.";
            NewArrayNegative: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨i, s₁⟩", "i < 0", "P ⊢ ⟨throw new NegativeArraySize, s₁⟩ ⇒ ⟨e′, s′⟩"]
                "P ⊢ ⟨new T[e], s₀⟩ ⇒ ⟨e′, s′⟩"
                "A negative size throws a new object.";
            NewArrayFail: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨i, s₁⟩", "0 ≤ i", "new-Addr h = None"]
                "P ⊢ ⟨new T[e], s₀⟩ ⇒ ⟨THROW OutOfMemory, s₁⟩"
                "Without room for the cells, `new` throws.";
            NewArray: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨i, s₁⟩", "0 ≤ i", "new-Addr h = ⌊a⌋", "h′ = h(a ↦ (T[], i × default-val T))"]
                "P ⊢ ⟨new T[e], s₀⟩ ⇒ ⟨addr a, s′⟩"
                "Makes an array of default values.";
            AAccThrow1: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
                "P ⊢ ⟨e₁[e₂], s₀⟩ ⇒ ⟨Throw a, s₁⟩"
                "The array throws.";
            AAccThrow2: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Val v₁, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨Throw a, s₂⟩"]
                "P ⊢ ⟨e₁[e₂], s₀⟩ ⇒ ⟨Throw a, s₂⟩"
                "The index throws.";
            AAccNull: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨null, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨i, s₂⟩"]
                "P ⊢ ⟨e₁[e₂], s₀⟩ ⇒ ⟨THROW NullPointer, s₂⟩"
                "`null` has no cells.";
            AAccBounds: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨addr a, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨i, s₂⟩", "h a = ⌊(T[], cs)⌋", "¬ 0 ≤ i < |cs|", "P ⊢ ⟨throw new ArrayIndexOutOfBounds, s₂⟩ ⇒ ⟨e′, s′⟩"]
                "P ⊢ ⟨e₁[e₂], s₀⟩ ⇒ ⟨e′, s′⟩"
                "An index outside the array throws a new object.";
            AAcc: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨addr a, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨i, s₂⟩", "h a = ⌊(T[], cs)⌋", "0 ≤ i < |cs|", "cs i = v"]
                "P ⊢ ⟨e₁[e₂], s₀⟩ ⇒ ⟨Val v, s₂⟩"
                "Reads a cell.";
            AAssThrow1: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
                "P ⊢ ⟨e₁[e₂] := e₃, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
                "The array throws.";
            AAssThrow2: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Val v₁, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨Throw a, s₂⟩"]
                "P ⊢ ⟨e₁[e₂] := e₃, s₀⟩ ⇒ ⟨Throw a, s₂⟩"
                "The index throws.";
            AAssThrow3: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Val v₁, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨Val v₂, s₂⟩", "P ⊢ ⟨e₃, s₂⟩ ⇒ ⟨Throw a, s₃⟩"]
                "P ⊢ ⟨e₁[e₂] := e₃, s₀⟩ ⇒ ⟨Throw a, s₃⟩"
                "The value throws.";
            AAssNull: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨null, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨i, s₂⟩", "P ⊢ ⟨e₃, s₂⟩ ⇒ ⟨Val v, s₃⟩"]
                "P ⊢ ⟨e₁[e₂] := e₃, s₀⟩ ⇒ ⟨THROW NullPointer, s₃⟩"
                "`null` has no cells, which only shows once all three operands are values.";
            AAssBounds: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨addr a, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨i, s₂⟩", "P ⊢ ⟨e₃, s₂⟩ ⇒ ⟨Val v, s₃⟩", "h a = ⌊(T[], cs)⌋", "¬ 0 ≤ i < |cs|", "P ⊢ ⟨throw new ArrayIndexOutOfBounds, s₃⟩ ⇒ ⟨e′, s′⟩"]
                "P ⊢ ⟨e₁[e₂] := e₃, s₀⟩ ⇒ ⟨e′, s′⟩"
                "An index outside the array throws a new object.";
            AAssStore: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨addr a, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨i, s₂⟩", "P ⊢ ⟨e₃, s₂⟩ ⇒ ⟨Val v, s₃⟩", "h a = ⌊(T[], cs)⌋", "0 ≤ i < |cs|", "¬ P,h ⊢ v :≤ T", "P ⊢ ⟨throw new ArrayStore, s₃⟩ ⇒ ⟨e′, s′⟩"]
                "P ⊢ ⟨e₁[e₂] := e₃, s₀⟩ ⇒ ⟨e′, s′⟩"
                "The array may be of a narrower type than the checker saw, so each store is tested.";
            AAss: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨addr a, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨i, s₂⟩", "P ⊢ ⟨e₃, s₂⟩ ⇒ ⟨Val v, s₃⟩", "h a = ⌊(T[], cs)⌋", "0 ≤ i < |cs|", "P,h ⊢ v :≤ T", "h′ = h(a ↦ (T[], cs(i ↦ v)))"]
                "P ⊢ ⟨e₁[e₂] := e₃, s₀⟩ ⇒ ⟨unit, s′⟩"
                "Writes a cell. With `--assign value` it yields v.";
            ALengthThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
                "P ⊢ ⟨e.length, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
                "The array throws.";
            ALengthNull: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨null, s₁⟩"]
                "P ⊢ ⟨e.length, s₀⟩ ⇒ ⟨THROW NullPointer, s₁⟩"
                "`null` has no length.";
            ALength: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩", "h a = ⌊(T[], cs)⌋"]
                "P ⊢ ⟨e.length, s₀⟩ ⇒ ⟨|cs|, s₁⟩"
                "The number of cells.";
            SFAssThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
                "P ⊢ ⟨C.F := e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
                "The value throws.";
            SFAss: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Val v, s₁⟩", "P ⊢ C sees static F:T in D", "sh′ = sh((F, D) ↦ v)"]
                "P ⊢ ⟨C.F := e, s₀⟩ ⇒ ⟨unit, s′⟩"
                "Writes a static field. With `--assign value` it yields v.";
            PrintThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
                "P ⊢ ⟨print(e), s₀⟩ ⇒ ⟨Throw a, s₁⟩"
                "The operand throws.";
            Print: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Val v, s₁⟩", "out′ = out @ text v"]
                "P ⊢ ⟨print(e), s₀⟩ ⇒ ⟨unit, s′⟩"
                "Adds the text of a value to the output.";
            SFAcc: BigStep ["P ⊢ C sees static F:T in D", "sh (F, D) = ⌊v⌋"]
                "P ⊢ ⟨C.F, s⟩ ⇒ ⟨Val v, s⟩"
                "Reads a static field.";
            SCall: BigStep ["P ⊢ ⟨es, s₀⟩ [⇒] ⟨map Val vs, (h₁, l₁)⟩", "P ⊢ C sees static M: Ts → T = (pns, body) in D", "|vs| = |pns|", "P ⊢ ⟨body, (h₁, [pns ↦ vs])⟩ ⇒ ⟨e′, (h₂, l₂)⟩"]
                "P ⊢ ⟨C.M(es), s₀⟩ ⇒ ⟨e′, (h₂, l₁)⟩"
                "Evaluates the body with only its parameters.";
            SCallParamsThrow: BigStep ["P ⊢ ⟨es, s₀⟩ [⇒] ⟨map Val vs @ Throw a · es′, s₁⟩"]
                "P ⊢ ⟨C.M(es), s₀⟩ ⇒ ⟨Throw a, s₁⟩"
                "An argument throws.";
            BuiltInCall: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Val v, s₁⟩", "P ⊢ ⟨es, s₁⟩ [⇒] ⟨map Val vs, s₂⟩", "M (v, vs, s₂) = ⌊(v′, s₃)⌋"]
                "P ⊢ ⟨e.M(es), s₀⟩ ⇒ ⟨Val v′, s₃⟩"
                "Calls a native method of Java's library, also a static one. Where it has no result, its body runs.";
            Convert: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Val v, s₁⟩", "convert (T, v) = ⌊v′⌋"]
                "P ⊢ ⟨Cast T e, s₀⟩ ⇒ ⟨Val v′, s₁⟩"
                "Converts a number as Java's cast does: an integer keeps its lowest bits, and a fraction is cut off towards zero.";
            ThrowString: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Val (Str s), s₁⟩"]
                "P ⊢ ⟨throw e, s₀⟩ ⇒ ⟨THROW ClassCast, s₁⟩"
                "A string may have the type Object, but only an object can be thrown.";
            WTNewArray: Typing ["P,E ⊢ e :: Integer", "is-type P T"]
                "P,E ⊢ new T[e] :: T[]"
                "The size is an integer.";
            WTAAcc: Typing ["P,E ⊢ e₁ :: T[]", "P,E ⊢ e₂ :: Integer"]
                "P,E ⊢ e₁[e₂] :: T"
                "A cell has the type of the elements.";
            WTAAss: Typing ["P,E ⊢ e₁ :: T[]", "P,E ⊢ e₂ :: Integer", "P,E ⊢ e₃ :: T′", "P ⊢ T′ ≤ T"]
                "P,E ⊢ e₁[e₂] := e₃ :: Void"
                "The value must fit the elements. With `--assign value` the type is T′.";
            WTALength: Typing ["P,E ⊢ e :: T[]"]
                "P,E ⊢ e.length :: Integer"
                "Every array has a length.";
            WTSFAcc: Typing ["P ⊢ C sees static F:T in D"]
                "P,E ⊢ C.F :: T"
                "The class decides which field is meant.";
            WTSFAss: Typing ["P ⊢ C sees static F:T in D", "P,E ⊢ e :: T′", "P ⊢ T′ ≤ T"]
                "P,E ⊢ C.F := e :: Void"
                "The value must fit the field. With `--assign value` the type is T′.";
            WTSCall: Typing ["P ⊢ C sees static M: Ts → T = (pns, body) in D", "P,E ⊢ es [::] Ts′", "P ⊢ Ts′ [≤] Ts"]
                "P,E ⊢ C.M(es) :: T"
                "The class decides which method is meant.";
            WTJoin: Typing ["P,E ⊢ e₁ :: T₁", "P,E ⊢ e₂ :: T₂", "T₁ = String ∨ T₂ = String"]
                "P,E ⊢ e₁ + e₂ :: String"
                "With a string on either side, `+` joins.";
            WTBinOpPrim: Typing ["P,E ⊢ e₁ :: T", "P,E ⊢ e₂ :: T", "Java's «bop» takes two of T, and gives T′"]
                "P,E ⊢ e₁ «bop» e₂ :: T′"
                "As WTBinOpAdd, on Java's other numbers and on truth values. Of two numbers, the narrower is converted first.";
            WTConvert: Typing ["P,E ⊢ e :: T′", "T and T′ are types of numbers"]
                "P,E ⊢ Cast T e :: T"
                "A cast converts a number. One to byte or short has the type Integer.";
            WTPrint: Typing ["P,E ⊢ e :: T"]
                "P,E ⊢ print(e) :: Void"
                "Any value can be printed.";
            WTrtNewArray: RuntimeTyping ["P,E,h ⊢ e : Integer", "is-type P T"]
                "P,E,h ⊢ new T[e] : T[]"
                "As WTNewArray.";
            WTrtAAcc: RuntimeTyping ["P,E,h ⊢ e₁ : T[]", "P,E,h ⊢ e₂ : Integer"]
                "P,E,h ⊢ e₁[e₂] : T"
                "As WTAAcc.";
            WTrtAAccNT: RuntimeTyping ["P,E,h ⊢ e₁ : NT", "P,E,h ⊢ e₂ : Integer"]
                "P,E,h ⊢ e₁[e₂] : T"
                "The array has shrunk to `null`.";
            WTrtAAss: RuntimeTyping ["P,E,h ⊢ e₁ : T[]", "P,E,h ⊢ e₂ : Integer", "P,E,h ⊢ e₃ : T′"]
                "P,E,h ⊢ e₁[e₂] := e₃ : Void"
                "The type of the array may have shrunk, so nothing is asked of the value: RedAAssStore tests it.";
            WTrtAAssNT: RuntimeTyping ["P,E,h ⊢ e₁ : NT", "P,E,h ⊢ e₂ : Integer", "P,E,h ⊢ e₃ : T′"]
                "P,E,h ⊢ e₁[e₂] := e₃ : Void"
                "The array has shrunk to `null`.";
            WTrtALength: RuntimeTyping ["P,E,h ⊢ e : T[]"]
                "P,E,h ⊢ e.length : Integer"
                "As WTALength.";
            WTrtALengthNT: RuntimeTyping ["P,E,h ⊢ e : NT"]
                "P,E,h ⊢ e.length : Integer"
                "The array has shrunk to `null`.";
            WTrtSFAcc: RuntimeTyping ["P ⊢ C sees static F:T in D"]
                "P,E,h ⊢ C.F : T"
                "As WTSFAcc.";
            WTrtSFAss: RuntimeTyping ["P ⊢ C sees static F:T in D", "P,E,h ⊢ e : T′", "P ⊢ T′ ≤ T"]
                "P,E,h ⊢ C.F := e : Void"
                "As WTSFAss.";
            WTrtSCall: RuntimeTyping ["P ⊢ C sees static M: Ts → T = (pns, body) in D", "P,E,h ⊢ es [:] Ts′", "P ⊢ Ts′ [≤] Ts"]
                "P,E,h ⊢ C.M(es) : T"
                "As WTSCall.";
            WTrtJoin: RuntimeTyping ["P,E,h ⊢ e₁ : T₁", "P,E,h ⊢ e₂ : T₂"]
                "P,E,h ⊢ e₁ + e₂ : String"
                "The string may have become `null`. The checker has marked this `+` as one that joins.";
            WTrtBinOpPrim: RuntimeTyping ["P,E,h ⊢ e₁ : T", "P,E,h ⊢ e₂ : T", "Java's «bop» takes two of T, and gives T′"]
                "P,E,h ⊢ e₁ «bop» e₂ : T′"
                "As WTBinOpPrim.";
            WTrtConvert: RuntimeTyping ["P,E,h ⊢ e : T′", "T and T′ are types of numbers"]
                "P,E,h ⊢ Cast T e : T"
                "As WTConvert.";
            WTrtPrint: RuntimeTyping ["P,E,h ⊢ e : T"]
                "P,E,h ⊢ print(e) : Void"
                "As WTPrint.";
            WidenArray: Auxiliary ["P ⊢ S ≤ T", "is-ref S"]
                "P ⊢ S[] ≤ T[]"
                "Arrays of references are covariant.";
            WidenArrayObject: Auxiliary []
                "P ⊢ T[] ≤ Object"
                "Every array is an object.";
        }
    };
}
pub(crate) use rules_and_extensions;
