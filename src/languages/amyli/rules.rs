//! Amyli's rules by name, and as `:rule` shows them. `c` is a constant, and `op` any operator but `&&` and `||`.

use crate::calculus::rules;

rules! {
    /// The small-step rules.
    #[expect(clippy::enum_variant_names, reason = "they are the names of the rules")]
    enum Rule;
    EIf = "E-If": Congruence ["b ⇝ b′"]
        "if (b) t₁ else t₂ ⇝ if (b′) t₁ else t₂"
        "The condition goes first, and the branches wait.";
    EIfTrue = "E-IfTrue": Reduction []
        "if (true) t₁ else t₂ ⇝ t₁"
        "A true condition leaves the first branch.";
    EIfFalse = "E-IfFalse": Reduction []
        "if (false) t₁ else t₂ ⇝ t₂"
        "A false condition leaves the second branch.";
    EAnd = "E-And": Congruence ["b₁ ⇝ b₁′"]
        "b₁ && b₂ ⇝ b₁′ && b₂"
        "The left operand of `&&` goes first, and the right one waits.";
    EAndTrue = "E-AndTrue": Reduction []
        "true && b₂ ⇝ b₂"
        "After `true`, the right operand decides.";
    EAndFalse = "E-AndFalse": Reduction []
        "false && b₂ ⇝ false"
        "After `false`, the right operand is never evaluated.";
    EOr = "E-Or": Congruence ["b₁ ⇝ b₁′"]
        "b₁ || b₂ ⇝ b₁′ || b₂"
        "The left operand of `||` goes first, and the right one waits.";
    EOrTrue = "E-OrTrue": Reduction []
        "true || b₂ ⇝ true"
        "After `true`, the right operand is never evaluated.";
    EOrFalse = "E-OrFalse": Reduction []
        "false || b₂ ⇝ b₂"
        "After `false`, the right operand decides.";
    EPrimLeft = "E-PrimLeft": Congruence ["t₁ ⇝ t₁′"]
        "t₁ op t₂ ⇝ t₁′ op t₂"
        "The left operand goes first. The operand of `!` steps by this rule too.";
    EPrimRight = "E-PrimRight": Congruence ["t₂ ⇝ t₂′"]
        "c op t₂ ⇝ c op t₂′"
        "The right operand goes once the left one is a constant. `-t` means `0 - t`.";
    EPrim = "E-Prim": Reduction ["value(c) = value(c₁) op value(c₂)"]
        "c₁ op c₂ ⇝ c"
        "Applies an operator to constants. `!c` and `-(c)` step by this rule too.";
    EDivZero = "E-DivZero": Reduction ["op ∈ {/, %}"]
        "… c op 0 … ⇝ error"
        "Dividing by zero turns the whole term into `error`. The slides have no division.";
    EArg = "E-Arg": Congruence ["tᵢ ⇝ tᵢ′"]
        "f(c₁, …, tᵢ, …) ⇝ f(c₁, …, tᵢ′, …)"
        "An argument takes a step once those before it are constants.";
    ECall = "E-Call": Reduction ["e(f) = ((x₁, …, xₙ), (τ₁, …, τₙ), t, τ₀)"]
        "f(c₁, …, cₙ) ⇝ t[x₁ := c₁, …, xₙ := cₙ]"
        "A call on constants steps to the body, with the constants substituted.";
    ---
    "T-Const": Typing ["c is a constant of type τ"]
        "Γ ⊢ c : τ"
        "An integer is an Int, and `true` and `false` are Bool.";
    "T-Var": Typing ["(x, τ) ∈ Γ"]
        "Γ ⊢ x : τ"
        "A parameter has its declared type, and so has a function.";
    "T-If": Typing ["Γ ⊢ b : Bool", "Γ ⊢ t₁ : τ", "Γ ⊢ t₂ : τ"]
        "Γ ⊢ if (b) t₁ else t₂ : τ"
        "The condition is a Bool, and the branches have one type.";
    "T-Prim": Typing ["op : τ₁ × τ₂ → τ₀", "Γ ⊢ t₁ : τ₁", "Γ ⊢ t₂ : τ₂"]
        "Γ ⊢ t₁ op t₂ : τ₀"
        "An operator is typed like a function. Arithmetic and `<` take Int, `&&`, `||` and `!` take Bool, and `==` takes two of a kind.";
    "T-Call": Typing ["Γ ⊢ f : τ₁ × … × τₙ → τ₀", "Γ ⊢ t₁ : τ₁", "…", "Γ ⊢ tₙ : τₙ"]
        "Γ ⊢ f(t₁, …, tₙ) : τ₀"
        "There is one argument for each parameter, of exactly its type.";
    "program": Auxiliary ["e(f) = ((x₁, …, xₙ), (τ₁, …, τₙ), t, τ₀)", "Γ, x₁: τ₁, …, xₙ: τₙ ⊢ t : τ₀"]
        "f OK"
        "A program type checks if its main expression does, and each body has its result type. No name is declared twice.";
}
