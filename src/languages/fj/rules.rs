//! FJ's rules by name, and as `:rule` shows them. A plural stands for the paper's overbar: `es` is `e₁, …, eₙ`.

use crate::calculus::rules;

/// The names that lecture notes use for rules of Figure 1.
pub const ALIASES: &[(&str, &str)] = &[
    ("E-Proj", "R-Field"),
    ("E-Invk", "R-Invk"),
    ("E-Cast", "R-Cast"),
    ("Method-OK", "T-Method"),
    ("Class-OK", "T-Class"),
];

rules! {
    /// The small-step rules.
    enum Rule;
    RField = "R-Field": Reduction ["fields(C) = Cs fs"]
        "new C(es).fᵢ → eᵢ"
        "A field is the argument of `new` at its place, inherited fields first.";
    RInvk = "R-Invk": Reduction ["mbody(m, C) = (xs, e₀)"]
        "new C(es).m(ds) → [ds/xs, new C(es)/this]e₀"
        "The receiver's class picks the body, and the arguments and the receiver are substituted in it.";
    RCast = "R-Cast": Reduction ["C <: D"]
        "(D)new C(es) → new C(es)"
        "An object of a subclass passes the cast unchanged. With any other, the term is stuck.";
    RcField = "RC-Field": Congruence ["e₀ → e₀′"]
        "e₀.f → e₀′.f"
        "The object of a field access takes a step.";
    RcInvkRecv = "RC-Invk-Recv": Congruence ["e₀ → e₀′"]
        "e₀.m(es) → e₀′.m(es)"
        "The receiver of a call takes a step. By value, it goes first.";
    RcInvkArg = "RC-Invk-Arg": Congruence ["eᵢ → eᵢ′"]
        "e₀.m(…, eᵢ, …) → e₀.m(…, eᵢ′, …)"
        "An argument of a call takes a step. By value, all that stands before it is a value.";
    RcNewArg = "RC-New-Arg": Congruence ["eᵢ → eᵢ′"]
        "new C(…, eᵢ, …) → new C(…, eᵢ′, …)"
        "An argument of `new` takes a step. By value, those before it are values.";
    RcCast = "RC-Cast": Congruence ["e₀ → e₀′"]
        "(C)e₀ → (C)e₀′"
        "The operand of a cast takes a step.";
    ---
    "E-Context": Auxiliary ["e → e′"]
        "E[e] → E[e′]"
        "The five congruence rules in one, by value: E ::= [·] | E.f | E.m(es) | v.m(vs, E, es) | new C(vs, E, es) | (C)E.";
    "T-Var": Typing []
        "Γ ⊢ x ∈ Γ(x)"
        "A variable has its declared type. `this` is a variable.";
    "T-Field": Typing ["Γ ⊢ e₀ ∈ C₀", "fields(C₀) = Cs fs"]
        "Γ ⊢ e₀.fᵢ ∈ Cᵢ"
        "The static class must have the field.";
    "T-Invk": Typing ["Γ ⊢ e₀ ∈ C₀", "mtype(m, C₀) = Ds → C", "Γ ⊢ es ∈ Cs", "Cs <: Ds"]
        "Γ ⊢ e₀.m(es) ∈ C"
        "The static class must have the method, and each argument must fit its parameter.";
    "T-New": Typing ["fields(C) = Ds fs", "Γ ⊢ es ∈ Cs", "Cs <: Ds"]
        "Γ ⊢ new C(es) ∈ C"
        "There is one argument for each field, inherited fields first, and each must fit.";
    "T-UCast": Typing ["Γ ⊢ e₀ ∈ D", "D <: C"]
        "Γ ⊢ (C)e₀ ∈ C"
        "An upcast, which always succeeds.";
    "T-DCast": Typing ["Γ ⊢ e₀ ∈ D", "C <: D", "C ≠ D"]
        "Γ ⊢ (C)e₀ ∈ C"
        "A downcast, which may get stuck.";
    "T-SCast": Typing ["Γ ⊢ e₀ ∈ D", "¬ C <: D", "¬ D <: C", "stupid warning"]
        "Γ ⊢ (C)e₀ ∈ C"
        "A cast between unrelated classes. Java refuses it, but a downcast can reduce to one, so preservation needs it.";
    "T-Method": Auxiliary ["xs: Cs, this: C ⊢ e₀ ∈ E₀", "E₀ <: C₀", "CT(C) = class C extends D {…}", "override(m, D, Cs → C₀)"]
        "C₀ m(Cs xs) { return e₀; } OK IN C"
        "The body must fit the result type, and an override keeps the type that it inherits.";
    "T-Class": Auxiliary ["K = C(Ds gs, Cs fs) { super(gs); this.fs = fs; }", "fields(D) = Ds gs", "Ms OK IN C"]
        "class C extends D { Cs fs; K Ms } OK"
        "The constructor has its one stylised form, and every method is well-typed.";
    "Override": Auxiliary ["mtype(m, D) = Ds → D₀ implies Cs = Ds and C₀ = D₀"]
        "override(m, D, Cs → C₀)"
        "An override has exactly the parameter types and the result type of the inherited method.";
    "S-Refl": Auxiliary []
        "C <: C"
        "Each class is a subtype of itself.";
    "S-Trans": Auxiliary ["C <: D", "D <: E"]
        "C <: E"
        "A subtype of a subtype is a subtype.";
    "S-Class": Auxiliary ["CT(C) = class C extends D {…}"]
        "C <: D"
        "Subtyping goes by name: only `extends` makes a subtype.";
    "F-Object": Auxiliary []
        "fields(Object) = []"
        "`Object` has no fields.";
    "F-Class": Auxiliary ["CT(C) = class C extends D { Cs fs; K Ms }", "fields(D) = Ds gs"]
        "fields(C) = Ds gs, Cs fs"
        "A class has the fields of its superclass, and then its own.";
    "MT-Class": Auxiliary ["CT(C) = class C extends D { Cs fs; K Ms }", "B m(Bs xs) { return e; } ∈ Ms"]
        "mtype(m, C) = Bs → B"
        "The type of a method that the class declares.";
    "MT-Super": Auxiliary ["CT(C) = class C extends D { Cs fs; K Ms }", "m is not defined in Ms"]
        "mtype(m, C) = mtype(m, D)"
        "The type of any other method is looked up in the superclass.";
    "MB-Class": Auxiliary ["CT(C) = class C extends D { Cs fs; K Ms }", "B m(Bs xs) { return e; } ∈ Ms"]
        "mbody(m, C) = (xs, e)"
        "The parameters and body of a method that the class declares.";
    "MB-Super": Auxiliary ["CT(C) = class C extends D { Cs fs; K Ms }", "m is not defined in Ms"]
        "mbody(m, C) = mbody(m, D)"
        "The body of any other method is looked up in the superclass.";
    "class-table": Auxiliary ["CT(C) OK for every C ∈ dom(CT)", "Object ∉ dom(CT)", "every class named is Object or in dom(CT)", "<: has no cycles"]
        "CT OK"
        "The sanity conditions on a class table.";
}
