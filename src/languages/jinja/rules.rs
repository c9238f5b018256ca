//! Jinja's rules by name, and as `:rule` shows them. `Throw a` is `throw addr a`, and `THROW C` throws the preallocated
//! object of class `C`.

use super::extensions::rules::rules_and_extensions;
use crate::calculus::rules;

pub const CHOICES: &[(&str, &str)] = &[
    (
        "Throw a",
        "jstep's choice: `Throw a` is `throw addr a`. Only such a finished exception propagates, not any `throw e`.",
    ),
    (
        "WTrtFAssNT",
        "jstep's choice: the slides give this rule the type T₂, but their assignments step to `unit`.",
    ),
];

rules_and_extensions! {{
    RedNew: Reduction ["new-Addr h = ⌊a⌋", "P ⊢ C has-fields FDTs", "h′ = h(a ↦ (C, init-fields FDTs))"]
        "P ⊢ ⟨new C, (h, l)⟩ → ⟨addr a, (h′, l)⟩"
        "Makes an object with default fields at the least free address.";
    RedNewFail: Reduction ["new-Addr h = None"]
        "P ⊢ ⟨new C, (h, l)⟩ → ⟨THROW OutOfMemory, (h, l)⟩"
        "With the heap full, `new` throws.";
    CastRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨Cast C e, s⟩ → ⟨Cast C e′, s′⟩"
        "The operand of a cast goes first.";
    RedCast: Reduction ["hp s a = ⌊(D, fs)⌋", "P ⊢ D ⪯* C"]
        "P ⊢ ⟨Cast C (addr a), s⟩ → ⟨addr a, s⟩"
        "An object of a subclass passes the cast unchanged.";
    RedCastNull: Reduction []
        "P ⊢ ⟨Cast C null, s⟩ → ⟨null, s⟩"
        "`null` passes every cast.";
    RedCastFail: Reduction ["hp s a = ⌊(D, fs)⌋", "¬ P ⊢ D ⪯* C"]
        "P ⊢ ⟨Cast C (addr a), s⟩ → ⟨THROW ClassCast, s⟩"
        "Any other object fails the cast.";
    CastThrow: Propagation []
        "P ⊢ ⟨Cast C (Throw a), s⟩ → ⟨Throw a, s⟩"
        "An exception leaves a cast.";
    BinOpRed1: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨e «bop» e₂, s⟩ → ⟨e′ «bop» e₂, s′⟩"
        "The left operand goes first.";
    BinOpRed2: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨Val v₁ «bop» e, s⟩ → ⟨Val v₁ «bop» e′, s′⟩"
        "The right operand goes once the left one is a value.";
    RedBinOp: Reduction ["binop (bop, v₁, v₂) = ⌊v⌋"]
        "P ⊢ ⟨Val v₁ «bop» Val v₂, s⟩ → ⟨Val v, s⟩"
        "Applies the operator to two values.";
    RedDivZero: Reduction ["bop ∈ {/, %}"]
        "P ⊢ ⟨Val (Intg i) «bop» 0, s⟩ → ⟨throw new DivisionByZero, s⟩"
        "Dividing by zero throws a new object. The slides have no division.";
    BinOpThrow1: Propagation []
        "P ⊢ ⟨Throw a «bop» e₂, s⟩ → ⟨Throw a, s⟩"
        "An exception on the left drops the right operand.";
    BinOpThrow2: Propagation []
        "P ⊢ ⟨Val v₁ «bop» Throw a, s⟩ → ⟨Throw a, s⟩"
        "An exception on the right drops the left value.";
    RedVar: Bookkeeping ["lcl s V = ⌊v⌋"]
        "P ⊢ ⟨Var V, s⟩ → ⟨Val v, s⟩"
        "Looks up a variable, which must have a value.";
    LAssRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨V := e, s⟩ → ⟨V := e′, s′⟩"
        "The right side of an assignment goes first.";
    RedLAss: Reduction []
        "P ⊢ ⟨V := Val v, (h, l)⟩ → ⟨unit, (h, l(V ↦ v))⟩"
        "Stores a value in a variable. With `--assign value` it yields v.";
    LAssThrow: Propagation []
        "P ⊢ ⟨V := Throw a, s⟩ → ⟨Throw a, s⟩"
        "An exception leaves an assignment, which does not happen.";
    FAccRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨e.F{D}, s⟩ → ⟨e′.F{D}, s′⟩"
        "The object of a field access goes first.";
    RedFAcc: Reduction ["hp s a = ⌊(C, fs)⌋", "fs (F, D) = ⌊v⌋"]
        "P ⊢ ⟨addr a.F{D}, s⟩ → ⟨Val v, s⟩"
        "Reads the field that D declares, whatever the object's class.";
    RedFAccNull: Reduction []
        "P ⊢ ⟨null.F{D}, s⟩ → ⟨THROW NullPointerException, s⟩"
        "Reading a field of `null` throws.";
    FAccThrow: Propagation []
        "P ⊢ ⟨(Throw a).F{D}, s⟩ → ⟨Throw a, s⟩"
        "An exception leaves a field access.";
    FAssRed1: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨e.F{D} := e₂, s⟩ → ⟨e′.F{D} := e₂, s′⟩"
        "The object of a field assignment goes first.";
    FAssRed2: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨Val v.F{D} := e, s⟩ → ⟨Val v.F{D} := e′, s′⟩"
        "The right side goes next, even if the object is `null`.";
    RedFAss: Reduction ["h a = ⌊(C, fs)⌋", "fs′ = fs((F, D) ↦ v)", "h′ = h(a ↦ (C, fs′))"]
        "P ⊢ ⟨addr a.F{D} := Val v, (h, l)⟩ → ⟨unit, (h′, l)⟩"
        "Writes a field. With `--assign value` it yields v.";
    RedFAssNull: Reduction []
        "P ⊢ ⟨null.F{D} := Val v, s⟩ → ⟨THROW NullPointerException, s⟩"
        "Writing a field of `null` throws.";
    FAssThrow1: Propagation []
        "P ⊢ ⟨(Throw a).F{D} := e₂, s⟩ → ⟨Throw a, s⟩"
        "An exception in the object drops the right side.";
    FAssThrow2: Propagation []
        "P ⊢ ⟨Val v.F{D} := Throw a, s⟩ → ⟨Throw a, s⟩"
        "An exception on the right side leaves the field as it was.";
    CallObj: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨e.M(es), s⟩ → ⟨e′.M(es), s′⟩"
        "The receiver of a call goes first.";
    CallParams: Congruence ["P ⊢ ⟨es, s⟩ [→] ⟨es′, s′⟩"]
        "P ⊢ ⟨Val v.M(es), s⟩ → ⟨Val v.M(es′), s′⟩"
        "The arguments go once the receiver is a value.";
    ListRed1: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨e · es, s⟩ [→] ⟨e′ · es, s′⟩"
        "The first of a list goes first.";
    ListRed2: Congruence ["P ⊢ ⟨es, s⟩ [→] ⟨es′, s′⟩"]
        "P ⊢ ⟨Val v · es, s⟩ [→] ⟨Val v · es′, s′⟩"
        "Passes over a finished argument.";
    RedCall: Reduction ["hp s a = ⌊(C, fs)⌋", "P ⊢ C sees M: Ts → T = (pns, body) in D", "|vs| = |pns|", "|Ts| = |pns|"]
        "P ⊢ ⟨addr a.M(map Val vs), s⟩ → ⟨blocks (this · pns, Class D · Ts, Addr a · vs, body), s⟩"
        "Finds the method by the object's class, and wraps its body in blocks for `this` and the parameters.";
    RedCallNull: Reduction []
        "P ⊢ ⟨null.M(map Val vs), s⟩ → ⟨THROW NullPointerException, s⟩"
        "Calling `null` throws, after the arguments are done.";
    CallThrowObj: Propagation []
        "P ⊢ ⟨(Throw a).M(es), s⟩ → ⟨Throw a, s⟩"
        "An exception in the receiver drops the arguments.";
    CallThrowParams: Propagation []
        "P ⊢ ⟨Val v.M(map Val vs @ Throw a · es), s⟩ → ⟨Throw a, s⟩"
        "An exception in an argument drops the call.";
    BlockRedNone: Congruence ["P ⊢ ⟨e, (h, l(V := None))⟩ → ⟨e′, (h′, l′)⟩", "l′ V = None", "¬ assigned V e"]
        "P ⊢ ⟨{V:T; e}, (h, l)⟩ → ⟨{V:T; e′}, (h′, l′(V := l V))⟩"
        "A step in a block whose variable has no value, and gets none.";
    BlockRedSome: Congruence ["P ⊢ ⟨e, (h, l(V := None))⟩ → ⟨e′, (h′, l′)⟩", "l′ V = ⌊v⌋", "¬ assigned V e"]
        "P ⊢ ⟨{V:T; e}, (h, l)⟩ → ⟨{V:T; V := Val v; e′}, (h′, l′(V := l V))⟩"
        "A step that gives the block's variable its first value, which the term then keeps.";
    InitBlockRed: Congruence ["P ⊢ ⟨e, (h, l(V ↦ v))⟩ → ⟨e′, (h′, l′)⟩", "l′ V = ⌊v′⌋"]
        "P ⊢ ⟨{V:T; V := Val v; e}, (h, l)⟩ → ⟨{V:T; V := Val v′; e′}, (h′, l′(V := l V))⟩"
        "A step in a block whose variable has a value. That `V := v` takes no step of its own.";
    RedBlock: Bookkeeping []
        "P ⊢ ⟨{V:T; Val u}, s⟩ → ⟨Val u, s⟩"
        "Leaves a block whose variable never got a value.";
    RedInitBlock: Bookkeeping []
        "P ⊢ ⟨{V:T; V := Val v; Val u}, s⟩ → ⟨Val u, s⟩"
        "Leaves a block. Leaving that of `this` ends a call.";
    BlockThrow: Propagation []
        "P ⊢ ⟨{V:T; Throw a}, s⟩ → ⟨Throw a, s⟩"
        "An exception leaves a block.";
    InitBlockThrow: Propagation []
        "P ⊢ ⟨{V:T; V := Val v; Throw a}, s⟩ → ⟨Throw a, s⟩"
        "An exception leaves a block whose variable has a value.";
    SeqRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨e; e₂, s⟩ → ⟨e′; e₂, s′⟩"
        "The first statement goes first.";
    RedSeq: Bookkeeping []
        "P ⊢ ⟨Val v; e₂, s⟩ → ⟨e₂, s⟩"
        "Drops the value of a finished statement.";
    SeqThrow: Propagation []
        "P ⊢ ⟨Throw a; e₂, s⟩ → ⟨Throw a, s⟩"
        "An exception drops the statements after it.";
    CondRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨if (e) e₁ else e₂, s⟩ → ⟨if (e′) e₁ else e₂, s′⟩"
        "The condition goes first.";
    RedCondT: Reduction []
        "P ⊢ ⟨if (true) e₁ else e₂, s⟩ → ⟨e₁, s⟩"
        "Takes the first branch.";
    RedCondF: Reduction []
        "P ⊢ ⟨if (false) e₁ else e₂, s⟩ → ⟨e₂, s⟩"
        "Takes the second branch.";
    CondThrow: Propagation []
        "P ⊢ ⟨if (Throw a) e₁ else e₂, s⟩ → ⟨Throw a, s⟩"
        "An exception in the condition drops both branches.";
    RedWhile: Reduction []
        "P ⊢ ⟨while (b) c, s⟩ → ⟨if (b) (c; while (b) c) else unit, s⟩"
        "Unfolds a loop once.";
    ThrowRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨throw e, s⟩ → ⟨throw e′, s′⟩"
        "What is thrown is evaluated first.";
    RedThrowNull: Reduction []
        "P ⊢ ⟨throw null, s⟩ → ⟨THROW NullPointerException, s⟩"
        "Throwing `null` throws a system exception instead.";
    ThrowThrow: Propagation []
        "P ⊢ ⟨throw (Throw a), s⟩ → ⟨Throw a, s⟩"
        "An exception on the way to another wins.";
    TryRed: Congruence ["P ⊢ ⟨e, s⟩ → ⟨e′, s′⟩"]
        "P ⊢ ⟨try e catch (C V) e₂, s⟩ → ⟨try e′ catch (C V) e₂, s′⟩"
        "The body of a `try` goes first.";
    RedTry: Reduction []
        "P ⊢ ⟨try Val v catch (C V) e₂, s⟩ → ⟨Val v, s⟩"
        "Without an exception, the handler is dropped.";
    RedTryCatch: Reduction ["hp s a = ⌊(D, fs)⌋", "P ⊢ D ⪯* C"]
        "P ⊢ ⟨try Throw a catch (C V) e₂, s⟩ → ⟨{V:Class C; V := addr a; e₂}, s⟩"
        "Catches an exception of a subclass, and binds it for the handler.";
    RedTryFail: Reduction ["hp s a = ⌊(D, fs)⌋", "¬ P ⊢ D ⪯* C"]
        "P ⊢ ⟨try Throw a catch (C V) e₂, s⟩ → ⟨Throw a, s⟩"
        "Any other exception goes on outwards.";
} {
    New: BigStep ["new-Addr h = ⌊a⌋", "P ⊢ C has-fields FDTs", "h′ = h(a ↦ (C, init-fields FDTs))"]
        "P ⊢ ⟨new C, (h, l)⟩ ⇒ ⟨addr a, (h′, l)⟩"
        "Makes an object.";
    NewFail: BigStep ["new-Addr h = None"]
        "P ⊢ ⟨new C, (h, l)⟩ ⇒ ⟨THROW OutOfMemory, (h, l)⟩"
        "The heap is full.";
    Cast: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩", "hp s₁ a = ⌊(D, fs)⌋", "P ⊢ D ⪯* C"]
        "P ⊢ ⟨Cast C e, s₀⟩ ⇒ ⟨addr a, s₁⟩"
        "An object of a subclass passes.";
    CastNull: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨null, s₁⟩"]
        "P ⊢ ⟨Cast C e, s₀⟩ ⇒ ⟨null, s₁⟩"
        "`null` passes.";
    CastFail: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩", "hp s₁ a = ⌊(D, fs)⌋", "¬ P ⊢ D ⪯* C"]
        "P ⊢ ⟨Cast C e, s₀⟩ ⇒ ⟨THROW ClassCast, s₁⟩"
        "Any other object fails.";
    CastThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨Cast C e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The operand throws.";
    Val: BigStep []
        "P ⊢ ⟨Val v, s⟩ ⇒ ⟨Val v, s⟩"
        "A value is its own result.";
    BinOp: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Val v₁, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨Val v₂, s₂⟩", "binop (bop, v₁, v₂) = ⌊v⌋"]
        "P ⊢ ⟨e₁ «bop» e₂, s₀⟩ ⇒ ⟨Val v, s₂⟩"
        "Left operand, right operand, operator.";
    DivZero: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Val (Intg i), s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨0, s₂⟩", "bop ∈ {/, %}", "P ⊢ ⟨throw new DivisionByZero, s₂⟩ ⇒ ⟨e′, s₃⟩"]
        "P ⊢ ⟨e₁ «bop» e₂, s₀⟩ ⇒ ⟨e′, s₃⟩"
        "Dividing by zero throws.";
    BinOpThrow1: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨e₁ «bop» e₂, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The left operand throws.";
    BinOpThrow2: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Val v₁, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨Throw a, s₂⟩"]
        "P ⊢ ⟨e₁ «bop» e₂, s₀⟩ ⇒ ⟨Throw a, s₂⟩"
        "The right operand throws.";
    Var: BigStep ["l V = ⌊v⌋"]
        "P ⊢ ⟨Var V, (h, l)⟩ ⇒ ⟨Val v, (h, l)⟩"
        "Looks up a variable.";
    LAss: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Val v, (h, l)⟩"]
        "P ⊢ ⟨V := e, s₀⟩ ⇒ ⟨unit, (h, l(V ↦ v))⟩"
        "Stores a value in a variable. With `--assign value` it yields v.";
    LAssThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨V := e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The right side throws.";
    FAcc: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩", "hp s₁ a = ⌊(C, fs)⌋", "fs (F, D) = ⌊v⌋"]
        "P ⊢ ⟨e.F{D}, s₀⟩ ⇒ ⟨Val v, s₁⟩"
        "Reads a field.";
    FAccNull: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨null, s₁⟩"]
        "P ⊢ ⟨e.F{D}, s₀⟩ ⇒ ⟨THROW NullPointerException, s₁⟩"
        "The object is `null`.";
    FAccThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨e.F{D}, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The object throws.";
    FAss: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨addr a, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨Val v, (h, l)⟩", "h a = ⌊(C, fs)⌋", "h′ = h(a ↦ (C, fs((F, D) ↦ v)))"]
        "P ⊢ ⟨e₁.F{D} := e₂, s₀⟩ ⇒ ⟨unit, (h′, l)⟩"
        "Writes a field. With `--assign value` it yields v.";
    FAssNull: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨null, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨Val v, s₂⟩"]
        "P ⊢ ⟨e₁.F{D} := e₂, s₀⟩ ⇒ ⟨THROW NullPointerException, s₂⟩"
        "The object is `null`, which counts only after the right side.";
    FAssThrow1: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨e₁.F{D} := e₂, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The object throws.";
    FAssThrow2: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Val v, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨Throw a, s₂⟩"]
        "P ⊢ ⟨e₁.F{D} := e₂, s₀⟩ ⇒ ⟨Throw a, s₂⟩"
        "The right side throws.";
    Call: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩", "P ⊢ ⟨es, s₁⟩ [⇒] ⟨map Val vs, (h₂, l₂)⟩", "h₂ a = ⌊(C, fs)⌋", "P ⊢ C sees M: Ts → T = (pns, body) in D", "|vs| = |pns|", "P ⊢ ⟨body, (h₂, [this ↦ Addr a, pns [↦] vs])⟩ ⇒ ⟨e′, (h₃, l₃)⟩"]
        "P ⊢ ⟨e.M(es), s₀⟩ ⇒ ⟨e′, (h₃, l₂)⟩"
        "Runs the body with only `this` and the parameters.";
    CallNull: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨null, s₁⟩", "P ⊢ ⟨es, s₁⟩ [⇒] ⟨map Val vs, s₂⟩"]
        "P ⊢ ⟨e.M(es), s₀⟩ ⇒ ⟨THROW NullPointerException, s₂⟩"
        "The receiver is `null`, which counts only after the arguments.";
    CallObjThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨e.M(es), s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The receiver throws.";
    CallParamsThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Val v, s₁⟩", "P ⊢ ⟨es, s₁⟩ [⇒] ⟨map Val vs @ Throw a · es′, s₂⟩"]
        "P ⊢ ⟨e.M(es), s₀⟩ ⇒ ⟨Throw a, s₂⟩"
        "An argument throws.";
    Block: BigStep ["P ⊢ ⟨e, (h₀, l₀(V := None))⟩ ⇒ ⟨e′, (h₁, l₁)⟩"]
        "P ⊢ ⟨{V:T; e}, (h₀, l₀)⟩ ⇒ ⟨e′, (h₁, l₁(V := l₀ V))⟩"
        "The variable starts without a value, and an outer one comes back afterwards.";
    Seq: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Val v, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨e′, s₂⟩"]
        "P ⊢ ⟨e₁; e₂, s₀⟩ ⇒ ⟨e′, s₂⟩"
        "One after the other.";
    SeqThrow: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨e₁; e₂, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The first statement throws.";
    CondT: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨true, s₁⟩", "P ⊢ ⟨e₁, s₁⟩ ⇒ ⟨e′, s₂⟩"]
        "P ⊢ ⟨if (e) e₁ else e₂, s₀⟩ ⇒ ⟨e′, s₂⟩"
        "The first branch.";
    CondF: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨false, s₁⟩", "P ⊢ ⟨e₂, s₁⟩ ⇒ ⟨e′, s₂⟩"]
        "P ⊢ ⟨if (e) e₁ else e₂, s₀⟩ ⇒ ⟨e′, s₂⟩"
        "The second branch.";
    CondThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨if (e) e₁ else e₂, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The condition throws.";
    WhileF: BigStep ["P ⊢ ⟨b, s₀⟩ ⇒ ⟨false, s₁⟩"]
        "P ⊢ ⟨while (b) c, s₀⟩ ⇒ ⟨unit, s₁⟩"
        "The loop ends.";
    WhileT: BigStep ["P ⊢ ⟨b, s₀⟩ ⇒ ⟨true, s₁⟩", "P ⊢ ⟨c, s₁⟩ ⇒ ⟨Val v, s₂⟩", "P ⊢ ⟨while (b) c, s₂⟩ ⇒ ⟨e′, s₃⟩"]
        "P ⊢ ⟨while (b) c, s₀⟩ ⇒ ⟨e′, s₃⟩"
        "One round, then the loop again.";
    WhileCondThrow: BigStep ["P ⊢ ⟨b, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨while (b) c, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The condition throws.";
    WhileBodyThrow: BigStep ["P ⊢ ⟨b, s₀⟩ ⇒ ⟨true, s₁⟩", "P ⊢ ⟨c, s₁⟩ ⇒ ⟨Throw a, s₂⟩"]
        "P ⊢ ⟨while (b) c, s₀⟩ ⇒ ⟨Throw a, s₂⟩"
        "The body throws.";
    Throw: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩"]
        "P ⊢ ⟨throw e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "Throws an object.";
    ThrowNull: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨null, s₁⟩"]
        "P ⊢ ⟨throw e, s₀⟩ ⇒ ⟨THROW NullPointerException, s₁⟩"
        "What is thrown is `null`.";
    ThrowThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨throw e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "What is to be thrown throws.";
    Try: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Val v, s₁⟩"]
        "P ⊢ ⟨try e₁ catch (C V) e₂, s₀⟩ ⇒ ⟨Val v, s₁⟩"
        "No exception.";
    TryCatch: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Throw a, (h₁, l₁)⟩", "h₁ a = ⌊(D, fs)⌋", "P ⊢ D ⪯* C", "P ⊢ ⟨e₂, (h₁, l₁(V ↦ Addr a))⟩ ⇒ ⟨e′, (h₂, l₂)⟩"]
        "P ⊢ ⟨try e₁ catch (C V) e₂, s₀⟩ ⇒ ⟨e′, (h₂, l₂(V := l₁ V))⟩"
        "The handler takes an exception of a subclass.";
    TryThrow: BigStep ["P ⊢ ⟨e₁, s₀⟩ ⇒ ⟨Throw a, s₁⟩", "hp s₁ a = ⌊(D, fs)⌋", "¬ P ⊢ D ⪯* C"]
        "P ⊢ ⟨try e₁ catch (C V) e₂, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "Any other exception goes on.";
    Nil: BigStep []
        "P ⊢ ⟨[], s⟩ [⇒] ⟨[], s⟩"
        "No arguments.";
    Cons: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Val v, s₁⟩", "P ⊢ ⟨es, s₁⟩ [⇒] ⟨es′, s₂⟩"]
        "P ⊢ ⟨e · es, s₀⟩ [⇒] ⟨Val v · es′, s₂⟩"
        "Arguments go from left to right.";
    ConsThrow: BigStep ["P ⊢ ⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "P ⊢ ⟨e · es, s₀⟩ [⇒] ⟨Throw a · es, s₁⟩"
        "An argument throws, and the rest stay as they are.";
    WTNew: Typing ["is-class P C"]
        "P,E ⊢ new C :: Class C"
        "A new object has its class.";
    WTCast: Typing ["P,E ⊢ e :: Class D", "is-class P C", "P ⊢ C ⪯* D ∨ P ⊢ D ⪯* C"]
        "P,E ⊢ Cast C e :: Class C"
        "A cast goes up or down, never sideways.";
    WTVal: Typing ["typeof v = ⌊T⌋"]
        "P,E ⊢ Val v :: T"
        "A constant has its own type. An address has none.";
    WTVar: Typing ["E V = ⌊T⌋"]
        "P,E ⊢ Var V :: T"
        "A variable has its declared type.";
    WTBinOpEq: Typing ["P,E ⊢ e₁ :: T₁", "P,E ⊢ e₂ :: T₂", "P ⊢ T₁ ≤ T₂ ∨ P ⊢ T₂ ≤ T₁"]
        "P,E ⊢ e₁ «=» e₂ :: Boolean"
        "Only related types can be compared.";
    WTBinOpAdd: Typing ["P,E ⊢ e₁ :: Integer", "P,E ⊢ e₂ :: Integer"]
        "P,E ⊢ e₁ «+» e₂ :: Integer"
        "Arithmetic takes integers. So do `<` and its kin, which yield Boolean.";
    WTLAss: Typing ["E V = ⌊T⌋", "P,E ⊢ e :: T′", "P ⊢ T′ ≤ T", "V ≠ this"]
        "P,E ⊢ V := e :: Void"
        "The value must fit the variable. With `--assign value` the type is T′.";
    WTFAcc: Typing ["P,E ⊢ e :: Class C", "P ⊢ C sees F:T in D"]
        "P,E ⊢ e.F{D} :: T"
        "The static class decides which field is meant.";
    WTFAss: Typing ["P,E ⊢ e₁ :: Class C", "P ⊢ C sees F:T in D", "P,E ⊢ e₂ :: T′", "P ⊢ T′ ≤ T"]
        "P,E ⊢ e₁.F{D} := e₂ :: Void"
        "The value must fit the field. With `--assign value` the type is T′.";
    WTCall: Typing ["P,E ⊢ e :: Class C", "P ⊢ C sees M: Ts → T = (pns, body) in D", "P,E ⊢ es [::] Ts′", "P ⊢ Ts′ [≤] Ts"]
        "P,E ⊢ e.M(es) :: T"
        "Each argument must fit its parameter.";
    WTBlock: Typing ["is-type P T", "P,E(V ↦ T) ⊢ e :: T′"]
        "P,E ⊢ {V:T; e} :: T′"
        "A block has the type of its body.";
    WTSeq: Typing ["P,E ⊢ e₁ :: T₁", "P,E ⊢ e₂ :: T₂"]
        "P,E ⊢ e₁; e₂ :: T₂"
        "A sequence has the type of its last part.";
    WTCond: Typing ["P,E ⊢ e :: Boolean", "P,E ⊢ e₁ :: T₁", "P,E ⊢ e₂ :: T₂", "P ⊢ T₁ ≤ T₂ ∨ P ⊢ T₂ ≤ T₁", "T = the greater of T₁ and T₂"]
        "P,E ⊢ if (e) e₁ else e₂ :: T"
        "One branch's type must be above the other's.";
    WTWhile: Typing ["P,E ⊢ b :: Boolean", "P,E ⊢ c :: T"]
        "P,E ⊢ while (b) c :: Void"
        "A loop is a statement.";
    WTThrow: Typing ["P,E ⊢ e :: Class C"]
        "P,E ⊢ throw e :: Void"
        "Any object can be thrown. With `--throw any` the type is any T.";
    WTTry: Typing ["P,E ⊢ e₁ :: T", "P,E(V ↦ Class C) ⊢ e₂ :: T", "is-class P C"]
        "P,E ⊢ try e₁ catch (C V) e₂ :: T"
        "The body and the handler have the very same type.";
    WTNil: Typing []
        "P,E ⊢ [] [::] []"
        "No arguments, no types.";
    WTCons: Typing ["P,E ⊢ e :: T", "P,E ⊢ es [::] Ts"]
        "P,E ⊢ e · es [::] T · Ts"
        "Each argument is typed on its own.";
    WTrtNew: RuntimeTyping ["is-class P C"]
        "P,E,h ⊢ new C : Class C"
        "As WTNew.";
    WTrtCast: RuntimeTyping ["P,E,h ⊢ e : T", "is-ref T", "is-class P C"]
        "P,E,h ⊢ Cast C e : Class C"
        "The operand may have shrunk to a class that is unrelated to C, or to `null`.";
    WTrtVal: RuntimeTyping ["typeof_h v = ⌊T⌋"]
        "P,E,h ⊢ Val v : T"
        "An address has the class of its object.";
    WTrtVar: RuntimeTyping ["E V = ⌊T⌋"]
        "P,E,h ⊢ Var V : T"
        "As WTVar.";
    WTrtBinOpEq: RuntimeTyping ["P,E,h ⊢ e₁ : T₁", "P,E,h ⊢ e₂ : T₂"]
        "P,E,h ⊢ e₁ «=» e₂ : Boolean"
        "The two types may have shrunk apart.";
    WTrtBinOpAdd: RuntimeTyping ["P,E,h ⊢ e₁ : Integer", "P,E,h ⊢ e₂ : Integer"]
        "P,E,h ⊢ e₁ «+» e₂ : Integer"
        "As WTBinOpAdd.";
    WTrtLAss: RuntimeTyping ["E V = ⌊T⌋", "P,E,h ⊢ e : T′", "P ⊢ T′ ≤ T"]
        "P,E,h ⊢ V := e : Void"
        "V may be `this`, which a call assigns. With `--assign value` the type is T′.";
    WTrtFAcc: RuntimeTyping ["P,E,h ⊢ e : Class C", "P ⊢ C has F:T in D"]
        "P,E,h ⊢ e.F{D} : T"
        "A subclass may hide the field, but it still has it.";
    WTrtFAccNT: RuntimeTyping ["P,E,h ⊢ e : NT"]
        "P,E,h ⊢ e.F{D} : T"
        "This can only throw, so it has every type.";
    WTrtFAss: RuntimeTyping ["P,E,h ⊢ e₁ : Class C", "P ⊢ C has F:T in D", "P,E,h ⊢ e₂ : T₂", "P ⊢ T₂ ≤ T"]
        "P,E,h ⊢ e₁.F{D} := e₂ : Void"
        "As WTFAss, with `has` for `sees`. With `--assign value` the type is T₂.";
    WTrtFAssNT: RuntimeTyping ["P,E,h ⊢ e₁ : NT", "P,E,h ⊢ e₂ : T₂"]
        "P,E,h ⊢ e₁.F{D} := e₂ : Void"
        "The object has shrunk to `null`. With `--assign value` the type is T₂.";
    WTrtCall: RuntimeTyping ["P,E,h ⊢ e : Class C", "P ⊢ C sees M: Ts → T = (pns, body) in D", "P,E,h ⊢ es [:] Ts′", "P ⊢ Ts′ [≤] Ts"]
        "P,E,h ⊢ e.M(es) : T"
        "As WTCall.";
    WTrtCallNT: RuntimeTyping ["P,E,h ⊢ e : NT", "P,E,h ⊢ es [:] Ts"]
        "P,E,h ⊢ e.M(es) : T"
        "This can only throw, so it has every type.";
    WTrtBlock: RuntimeTyping ["P,E(V ↦ T),h ⊢ e : T′"]
        "P,E,h ⊢ {V:T; e} : T′"
        "Safety does not need T to be valid.";
    WTrtSeq: RuntimeTyping ["P,E,h ⊢ e₁ : T₁", "P,E,h ⊢ e₂ : T₂"]
        "P,E,h ⊢ e₁; e₂ : T₂"
        "As WTSeq.";
    WTrtCond: RuntimeTyping ["P,E,h ⊢ e : Boolean", "P,E,h ⊢ e₁ : T₁", "P,E,h ⊢ e₂ : T₂", "P ⊢ T₁ ≤ T₂ ∨ P ⊢ T₂ ≤ T₁", "T = the greater of T₁ and T₂"]
        "P,E,h ⊢ if (e) e₁ else e₂ : T"
        "As WTCond.";
    WTrtWhile: RuntimeTyping ["P,E,h ⊢ b : Boolean", "P,E,h ⊢ c : T"]
        "P,E,h ⊢ while (b) c : Void"
        "As WTWhile.";
    WTrtThrow: RuntimeTyping ["P,E,h ⊢ e : T′", "is-ref T′"]
        "P,E,h ⊢ throw e : T"
        "It has every type, since an exception can take the place of any term.";
    WTrtTry: RuntimeTyping ["P,E,h ⊢ e₁ : T₁", "P,E(V ↦ Class C),h ⊢ e₂ : T₂", "P ⊢ T₁ ≤ T₂"]
        "P,E,h ⊢ try e₁ catch (C V) e₂ : T₂"
        "The type of the body may have shrunk.";
    WTrtNil: RuntimeTyping []
        "P,E,h ⊢ [] [:] []"
        "As WTNil.";
    WTrtCons: RuntimeTyping ["P,E,h ⊢ e : T", "P,E,h ⊢ es [:] Ts"]
        "P,E,h ⊢ e · es [:] T · Ts"
        "As WTCons.";
    SubRefl: Auxiliary []
        "P ⊢ C ⪯* C"
        "Each class is a subclass of itself.";
    SubStep: Auxiliary ["P ⊢ C ≺¹ D", "P ⊢ D ⪯* E"]
        "P ⊢ C ⪯* E"
        "A class is below whatever the class that it extends is below.";
    WidenRefl: Auxiliary []
        "P ⊢ T ≤ T"
        "Each type widens to itself.";
    WidenSubclass: Auxiliary ["P ⊢ C ⪯* D"]
        "P ⊢ Class C ≤ Class D"
        "A subclass is a subtype.";
    WidenNull: Auxiliary []
        "P ⊢ NT ≤ Class C"
        "`null` fits every class.";
    FieldsObject: Auxiliary []
        "P ⊢ Object has-fields []"
        "`Object` has no fields.";
    FieldsClass: Auxiliary ["class P C = ⌊(D, fs, ms)⌋", "C ≠ Object", "P ⊢ D has-fields FDTs"]
        "P ⊢ C has-fields map (λ(F, T). ((F, C), T)) fs @ FDTs"
        "A class has its own fields, and then those of its superclass, hidden or not.";
    SeesField: Auxiliary ["P ⊢ C has-fields FDTs", "((F, D), T) is the first with F in FDTs"]
        "P ⊢ C sees F:T in D"
        "The nearest declaration of a field hides all others.";
    HasField: Auxiliary ["P ⊢ C has-fields FDTs", "((F, D), T) ∈ FDTs"]
        "P ⊢ C has F:T in D"
        "An object also has the fields that its class does not see.";
    SeesOwn: Auxiliary ["C declares M: Ts → T"]
        "P ⊢ C sees M: Ts → T in C"
        "A class sees its own methods. The slides leave `sees` for methods as an exercise.";
    SeesInherited: Auxiliary ["C declares no M", "P ⊢ C ≺¹ B", "P ⊢ B sees M: Ts → T in D"]
        "P ⊢ C sees M: Ts → T in D"
        "Any other method is looked up in the superclass.";
    Fv: Auxiliary ["fv (Var V) = {V}", "fv (V := e) = {V} ∪ fv e", "fv {V:T; e} = fv e − {V}", "fv (try e₁ catch (C V) e₂) = fv e₁ ∪ (fv e₂ − {V})"]
        "fv e = the union for its parts, for any other e"
        "The variables that no block and no handler binds.";
    Assigns: Auxiliary ["𝒜 (V := e) = {V} ∪ 𝒜 e", "𝒜 {V:T; e} = 𝒜 e − {V}", "𝒜 (if (e) e₁ else e₂) = 𝒜 e ∪ (𝒜 e₁ ∩ 𝒜 e₂)", "𝒜 (while (b) c) = 𝒜 b", "𝒜 (throw e) = all variables", "𝒜 (try e₁ catch (C V) e₂) = 𝒜 e₁ ∩ (𝒜 e₂ − {V})"]
        "𝒜 e = the union for its parts, for any other e"
        "The variables that are assigned whenever the expression ends in a value.";
    "definite-assignment": Auxiliary ["𝒟 (Var V) A = (V ∈ A)", "𝒟 {V:T; e} A = 𝒟 e (A − {V})", "𝒟 (if (e) e₁ else e₂) A = 𝒟 e A ∧ 𝒟 e₁ (A ∪ 𝒜 e) ∧ 𝒟 e₂ (A ∪ 𝒜 e)", "𝒟 (try e₁ catch (C V) e₂) A = 𝒟 e₁ A ∧ 𝒟 e₂ (A ∪ {V})"]
        "𝒟 e A = 𝒟 of each part, with what the earlier ones assign, for any other e"
        "Every variable has a value when it is read, if those in A have one at the start.";
    Annotate: Auxiliary ["P,E ⊢ e′ :: T", "e′ is e with each {D}, and with this.F for each field F"]
        "P,E ⊢ e ⇝ e′"
        "The slides have a rule for each form. In jstep, the type checker annotates as it goes.";
    ConfValue: Auxiliary ["typeof_h v = ⌊T′⌋", "P ⊢ T′ ≤ T"]
        "P,h ⊢ v :≤ T"
        "A value fits a type. An address without an object fits none.";
    ConfObject: Auxiliary ["for each P ⊢ C has F:T in D", "fs (F, D) = ⌊v⌋", "P,h ⊢ v :≤ T"]
        "P,h ⊢ (C, fs) √"
        "An object has a fitting value for every field that its class has.";
    ConfHeap: Auxiliary ["for each h a = ⌊obj⌋", "P,h ⊢ obj √", "preallocated h"]
        "P ⊢ h √"
        "Every object conforms. jstep adds the system exceptions, at the addresses 0 to 2.";
    ConfState: Auxiliary ["P ⊢ h √", "for each l V = ⌊v⌋", "P,h ⊢ v :≤ E V"]
        "P,E ⊢ (h, l) √"
        "The heap conforms, and each variable holds a value of its type.";
    "wf-field": Auxiliary ["is-type P T"]
        "P ⊢ field F:T OK"
        "The type of a field exists.";
    "wf-method": Auxiliary ["is-type P T, and so for each of Ts", "the pns are distinct, and this ∉ pns", "P,[this ↦ Class C, pns [↦] Ts] ⊢ body :: T′", "P ⊢ T′ ≤ T", "𝒟 body ({this} ∪ pns)"]
        "P ⊢ C.M OK"
        "The body fits the result type, and reads no variable before it has a value.";
    overriding: Auxiliary ["P ⊢ D sees M: Ts′ → T′", "P ⊢ Ts′ [≤] Ts", "P ⊢ T ≤ T′"]
        "M: Ts → T may override in a subclass of D"
        "Overriding is contravariant in the parameters, and covariant in the result.";
    "wf-class": Auxiliary ["is-class P D, for its superclass D", "its fields are distinct, and each is OK", "its methods are distinct, and each is OK"]
        "P ⊢ C OK"
        "A class is well-formed if all its members are.";
    "wf-program": Auxiliary ["P ⊢ C OK, for each class C", "the classes are distinct, and none is predeclared", "no superclass of C is also a subclass of C"]
        "P OK"
        "The slides call this wf-J-prog P.";
}}
