//! Jinja's rules by name, and as `:rule` shows them. `Throw a` is `throw addr a`, and `THROW C` throws the preallocated
//! object of class `C`.

use crate::calculus::rules;

rules! {
    /// The small-step rules.
    enum Rule;
    RedNew: Reduction ["new-Addr h = ⌊a⌋", "P ⊢ C has-fields FDTs", "h′ = h(a ↦ (C, init-fields FDTs))"]
        "⟨new C, (h, l)⟩ → ⟨addr a, (h′, l)⟩"
        "Makes an object with default fields at the least free address.";
    RedNewFail: Reduction ["new-Addr h = None"]
        "⟨new C, (h, l)⟩ → ⟨THROW OutOfMemory, (h, l)⟩"
        "With the heap full, `new` throws.";
    CastRed: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨Cast C e, s⟩ → ⟨Cast C e′, s′⟩"
        "The operand of a cast goes first.";
    RedCast: Reduction ["hp s a = ⌊(D, fs)⌋", "P ⊢ D ⪯* C"]
        "⟨Cast C (addr a), s⟩ → ⟨addr a, s⟩"
        "An object of a subclass passes the cast unchanged.";
    RedCastNull: Reduction []
        "⟨Cast C null, s⟩ → ⟨null, s⟩"
        "`null` passes every cast.";
    RedCastFail: Reduction ["hp s a = ⌊(D, fs)⌋", "¬ P ⊢ D ⪯* C"]
        "⟨Cast C (addr a), s⟩ → ⟨THROW ClassCast, s⟩"
        "Any other object fails the cast.";
    CastThrow: Propagation []
        "⟨Cast C (Throw a), s⟩ → ⟨Throw a, s⟩"
        "An exception leaves a cast.";
    BinOpRed1: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨e «bop» e₂, s⟩ → ⟨e′ «bop» e₂, s′⟩"
        "The left operand goes first.";
    BinOpRed2: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨Val v₁ «bop» e, s⟩ → ⟨Val v₁ «bop» e′, s′⟩"
        "The right operand goes once the left one is a value.";
    RedBinOp: Reduction ["binop (bop, v₁, v₂) = ⌊v⌋"]
        "⟨Val v₁ «bop» Val v₂, s⟩ → ⟨Val v, s⟩"
        "Applies the operator to two values.";
    RedDivZero: Reduction ["bop ∈ {/, %}"]
        "⟨Val (Intg i) «bop» 0, s⟩ → ⟨throw new DivisionByZero, s⟩"
        "Dividing by zero throws a new object. The slides have no division.";
    BinOpThrow1: Propagation []
        "⟨Throw a «bop» e₂, s⟩ → ⟨Throw a, s⟩"
        "An exception on the left drops the right operand.";
    BinOpThrow2: Propagation []
        "⟨Val v₁ «bop» Throw a, s⟩ → ⟨Throw a, s⟩"
        "An exception on the right drops the left value.";
    RedVar: Bookkeeping ["lcl s V = ⌊v⌋"]
        "⟨Var V, s⟩ → ⟨Val v, s⟩"
        "Looks up a variable, which must have a value.";
    LAssRed: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨V := e, s⟩ → ⟨V := e′, s′⟩"
        "The right side of an assignment goes first.";
    RedLAss: Reduction []
        "⟨V := Val v, (h, l)⟩ → ⟨unit, (h, l(V ↦ v))⟩"
        "Stores a value in a variable. With `--assign value` it yields v.";
    LAssThrow: Propagation []
        "⟨V := Throw a, s⟩ → ⟨Throw a, s⟩"
        "An exception leaves an assignment, which does not happen.";
    FAccRed: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨e.F{D}, s⟩ → ⟨e′.F{D}, s′⟩"
        "The object of a field access goes first.";
    RedFAcc: Reduction ["hp s a = ⌊(C, fs)⌋", "fs (F, D) = ⌊v⌋"]
        "⟨addr a.F{D}, s⟩ → ⟨Val v, s⟩"
        "Reads the field that D declares, whatever the object's class.";
    RedFAccNull: Reduction []
        "⟨null.F{D}, s⟩ → ⟨THROW NullPointerException, s⟩"
        "Reading a field of `null` throws.";
    FAccThrow: Propagation []
        "⟨(Throw a).F{D}, s⟩ → ⟨Throw a, s⟩"
        "An exception leaves a field access.";
    FAssRed1: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨e.F{D} := e₂, s⟩ → ⟨e′.F{D} := e₂, s′⟩"
        "The object of a field assignment goes first.";
    FAssRed2: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨Val v.F{D} := e, s⟩ → ⟨Val v.F{D} := e′, s′⟩"
        "The right side goes next, even if the object is `null`.";
    RedFAss: Reduction ["h a = ⌊(C, fs)⌋", "fs′ = fs((F, D) ↦ v)", "h′ = h(a ↦ (C, fs′))"]
        "⟨addr a.F{D} := Val v, (h, l)⟩ → ⟨unit, (h′, l)⟩"
        "Writes a field. With `--assign value` it yields v.";
    RedFAssNull: Reduction []
        "⟨null.F{D} := Val v, s⟩ → ⟨THROW NullPointerException, s⟩"
        "Writing a field of `null` throws.";
    FAssThrow1: Propagation []
        "⟨(Throw a).F{D} := e₂, s⟩ → ⟨Throw a, s⟩"
        "An exception in the object drops the right side.";
    FAssThrow2: Propagation []
        "⟨Val v.F{D} := Throw a, s⟩ → ⟨Throw a, s⟩"
        "An exception on the right side leaves the field as it was.";
    CallObj: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨e.M(es), s⟩ → ⟨e′.M(es), s′⟩"
        "The receiver of a call goes first.";
    CallParams: Congruence ["⟨es, s⟩ [→] ⟨es′, s′⟩"]
        "⟨Val v.M(es), s⟩ → ⟨Val v.M(es′), s′⟩"
        "The arguments go once the receiver is a value.";
    ListRed1: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨e · es, s⟩ [→] ⟨e′ · es, s′⟩"
        "The first of a list goes first.";
    ListRed2: Congruence ["⟨es, s⟩ [→] ⟨es′, s′⟩"]
        "⟨Val v · es, s⟩ [→] ⟨Val v · es′, s′⟩"
        "Passes over a finished argument.";
    RedCall: Reduction ["hp s a = ⌊(C, fs)⌋", "P ⊢ C sees M: Ts → T = (pns, body) in D", "|vs| = |pns|", "|Ts| = |pns|"]
        "⟨addr a.M(map Val vs), s⟩ → ⟨blocks (this · pns, Class D · Ts, Addr a · vs, body), s⟩"
        "Finds the method by the object's class, and wraps its body in blocks for `this` and the parameters.";
    RedCallNull: Reduction []
        "⟨null.M(map Val vs), s⟩ → ⟨THROW NullPointerException, s⟩"
        "Calling `null` throws, after the arguments are done.";
    CallThrowObj: Propagation []
        "⟨(Throw a).M(es), s⟩ → ⟨Throw a, s⟩"
        "An exception in the receiver drops the arguments.";
    CallThrowParams: Propagation []
        "⟨Val v.M(map Val vs @ Throw a · es), s⟩ → ⟨Throw a, s⟩"
        "An exception in an argument drops the call.";
    BlockRedNone: Congruence ["⟨e, (h, l(V := None))⟩ → ⟨e′, (h′, l′)⟩", "l′ V = None", "¬ assigned V e"]
        "⟨{V:T; e}, (h, l)⟩ → ⟨{V:T; e′}, (h′, l′(V := l V))⟩"
        "A step in a block whose variable has no value, and gets none.";
    BlockRedSome: Congruence ["⟨e, (h, l(V := None))⟩ → ⟨e′, (h′, l′)⟩", "l′ V = ⌊v⌋", "¬ assigned V e"]
        "⟨{V:T; e}, (h, l)⟩ → ⟨{V:T; V := Val v; e′}, (h′, l′(V := l V))⟩"
        "A step that gives the block's variable its first value, which the term then keeps.";
    InitBlockRed: Congruence ["⟨e, (h, l(V ↦ v))⟩ → ⟨e′, (h′, l′)⟩", "l′ V = ⌊v′⌋"]
        "⟨{V:T; V := Val v; e}, (h, l)⟩ → ⟨{V:T; V := Val v′; e′}, (h′, l′(V := l V))⟩"
        "A step in a block whose variable has a value. That `V := v` takes no step of its own.";
    RedBlock: Bookkeeping []
        "⟨{V:T; Val u}, s⟩ → ⟨Val u, s⟩"
        "Leaves a block whose variable never got a value.";
    RedInitBlock: Bookkeeping []
        "⟨{V:T; V := Val v; Val u}, s⟩ → ⟨Val u, s⟩"
        "Leaves a block. Leaving that of `this` ends a call.";
    BlockThrow: Propagation []
        "⟨{V:T; Throw a}, s⟩ → ⟨Throw a, s⟩"
        "An exception leaves a block.";
    InitBlockThrow: Propagation []
        "⟨{V:T; V := Val v; Throw a}, s⟩ → ⟨Throw a, s⟩"
        "An exception leaves a block whose variable has a value.";
    SeqRed: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨e; e₂, s⟩ → ⟨e′; e₂, s′⟩"
        "The first statement goes first.";
    RedSeq: Bookkeeping []
        "⟨Val v; e₂, s⟩ → ⟨e₂, s⟩"
        "Drops the value of a finished statement.";
    SeqThrow: Propagation []
        "⟨Throw a; e₂, s⟩ → ⟨Throw a, s⟩"
        "An exception drops the statements after it.";
    CondRed: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨if (e) e₁ else e₂, s⟩ → ⟨if (e′) e₁ else e₂, s′⟩"
        "The condition goes first.";
    RedCondT: Reduction []
        "⟨if (true) e₁ else e₂, s⟩ → ⟨e₁, s⟩"
        "Takes the first branch.";
    RedCondF: Reduction []
        "⟨if (false) e₁ else e₂, s⟩ → ⟨e₂, s⟩"
        "Takes the second branch.";
    CondThrow: Propagation []
        "⟨if (Throw a) e₁ else e₂, s⟩ → ⟨Throw a, s⟩"
        "An exception in the condition drops both branches.";
    RedWhile: Reduction []
        "⟨while (b) c, s⟩ → ⟨if (b) (c; while (b) c) else unit, s⟩"
        "Unfolds a loop once.";
    ThrowRed: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨throw e, s⟩ → ⟨throw e′, s′⟩"
        "What is thrown is evaluated first.";
    RedThrowNull: Reduction []
        "⟨throw null, s⟩ → ⟨THROW NullPointerException, s⟩"
        "Throwing `null` throws a system exception instead.";
    ThrowThrow: Propagation []
        "⟨throw (Throw a), s⟩ → ⟨Throw a, s⟩"
        "An exception on the way to another wins.";
    TryRed: Congruence ["⟨e, s⟩ → ⟨e′, s′⟩"]
        "⟨try e catch (C V) e₂, s⟩ → ⟨try e′ catch (C V) e₂, s′⟩"
        "The body of a `try` goes first.";
    RedTry: Reduction []
        "⟨try Val v catch (C V) e₂, s⟩ → ⟨Val v, s⟩"
        "Without an exception, the handler is dropped.";
    RedTryCatch: Reduction ["hp s a = ⌊(D, fs)⌋", "P ⊢ D ⪯* C"]
        "⟨try Throw a catch (C V) e₂, s⟩ → ⟨{V:Class C; V := addr a; e₂}, s⟩"
        "Catches an exception of a subclass, and binds it for the handler.";
    RedTryFail: Reduction ["hp s a = ⌊(D, fs)⌋", "¬ P ⊢ D ⪯* C"]
        "⟨try Throw a catch (C V) e₂, s⟩ → ⟨Throw a, s⟩"
        "Any other exception goes on outwards.";
    ---
    New: BigStep ["new-Addr h = ⌊a⌋", "P ⊢ C has-fields FDTs", "h′ = h(a ↦ (C, init-fields FDTs))"]
        "⟨new C, (h, l)⟩ ⇒ ⟨addr a, (h′, l)⟩"
        "Makes an object.";
    NewFail: BigStep ["new-Addr h = None"]
        "⟨new C, (h, l)⟩ ⇒ ⟨THROW OutOfMemory, (h, l)⟩"
        "The heap is full.";
    Cast: BigStep ["⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩", "hp s₁ a = ⌊(D, fs)⌋", "P ⊢ D ⪯* C"]
        "⟨Cast C e, s₀⟩ ⇒ ⟨addr a, s₁⟩"
        "An object of a subclass passes.";
    CastNull: BigStep ["⟨e, s₀⟩ ⇒ ⟨null, s₁⟩"]
        "⟨Cast C e, s₀⟩ ⇒ ⟨null, s₁⟩"
        "`null` passes.";
    CastFail: BigStep ["⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩", "hp s₁ a = ⌊(D, fs)⌋", "¬ P ⊢ D ⪯* C"]
        "⟨Cast C e, s₀⟩ ⇒ ⟨THROW ClassCast, s₁⟩"
        "Any other object fails.";
    CastThrow: BigStep ["⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨Cast C e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The operand throws.";
    Val: BigStep []
        "⟨Val v, s⟩ ⇒ ⟨Val v, s⟩"
        "A value is its own result.";
    BinOp: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Val v₁, s₁⟩", "⟨e₂, s₁⟩ ⇒ ⟨Val v₂, s₂⟩", "binop (bop, v₁, v₂) = ⌊v⌋"]
        "⟨e₁ «bop» e₂, s₀⟩ ⇒ ⟨Val v, s₂⟩"
        "Left operand, right operand, operator.";
    DivZero: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Val (Intg i), s₁⟩", "⟨e₂, s₁⟩ ⇒ ⟨0, s₂⟩", "bop ∈ {/, %}", "⟨throw new DivisionByZero, s₂⟩ ⇒ ⟨e′, s₃⟩"]
        "⟨e₁ «bop» e₂, s₀⟩ ⇒ ⟨e′, s₃⟩"
        "Dividing by zero throws.";
    BinOpThrow1: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨e₁ «bop» e₂, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The left operand throws.";
    BinOpThrow2: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Val v₁, s₁⟩", "⟨e₂, s₁⟩ ⇒ ⟨Throw a, s₂⟩"]
        "⟨e₁ «bop» e₂, s₀⟩ ⇒ ⟨Throw a, s₂⟩"
        "The right operand throws.";
    Var: BigStep ["l V = ⌊v⌋"]
        "⟨Var V, (h, l)⟩ ⇒ ⟨Val v, (h, l)⟩"
        "Looks up a variable.";
    LAss: BigStep ["⟨e, s₀⟩ ⇒ ⟨Val v, (h, l)⟩"]
        "⟨V := e, s₀⟩ ⇒ ⟨unit, (h, l(V ↦ v))⟩"
        "Stores a value in a variable. With `--assign value` it yields v.";
    LAssThrow: BigStep ["⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨V := e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The right side throws.";
    FAcc: BigStep ["⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩", "hp s₁ a = ⌊(C, fs)⌋", "fs (F, D) = ⌊v⌋"]
        "⟨e.F{D}, s₀⟩ ⇒ ⟨Val v, s₁⟩"
        "Reads a field.";
    FAccNull: BigStep ["⟨e, s₀⟩ ⇒ ⟨null, s₁⟩"]
        "⟨e.F{D}, s₀⟩ ⇒ ⟨THROW NullPointerException, s₁⟩"
        "The object is `null`.";
    FAccThrow: BigStep ["⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨e.F{D}, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The object throws.";
    FAss: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨addr a, s₁⟩", "⟨e₂, s₁⟩ ⇒ ⟨Val v, (h, l)⟩", "h a = ⌊(C, fs)⌋", "h′ = h(a ↦ (C, fs((F, D) ↦ v)))"]
        "⟨e₁.F{D} := e₂, s₀⟩ ⇒ ⟨unit, (h′, l)⟩"
        "Writes a field. With `--assign value` it yields v.";
    FAssNull: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨null, s₁⟩", "⟨e₂, s₁⟩ ⇒ ⟨Val v, s₂⟩"]
        "⟨e₁.F{D} := e₂, s₀⟩ ⇒ ⟨THROW NullPointerException, s₂⟩"
        "The object is `null`, which counts only after the right side.";
    FAssThrow1: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨e₁.F{D} := e₂, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The object throws.";
    FAssThrow2: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Val v, s₁⟩", "⟨e₂, s₁⟩ ⇒ ⟨Throw a, s₂⟩"]
        "⟨e₁.F{D} := e₂, s₀⟩ ⇒ ⟨Throw a, s₂⟩"
        "The right side throws.";
    Call: BigStep ["⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩", "⟨es, s₁⟩ [⇒] ⟨map Val vs, (h₂, l₂)⟩", "h₂ a = ⌊(C, fs)⌋", "P ⊢ C sees M: Ts → T = (pns, body) in D", "|vs| = |pns|", "⟨body, (h₂, [this ↦ Addr a, pns [↦] vs])⟩ ⇒ ⟨e′, (h₃, l₃)⟩"]
        "⟨e.M(es), s₀⟩ ⇒ ⟨e′, (h₃, l₂)⟩"
        "Runs the body with only `this` and the parameters.";
    CallNull: BigStep ["⟨e, s₀⟩ ⇒ ⟨null, s₁⟩", "⟨es, s₁⟩ [⇒] ⟨map Val vs, s₂⟩"]
        "⟨e.M(es), s₀⟩ ⇒ ⟨THROW NullPointerException, s₂⟩"
        "The receiver is `null`, which counts only after the arguments.";
    CallObjThrow: BigStep ["⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨e.M(es), s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The receiver throws.";
    CallParamsThrow: BigStep ["⟨e, s₀⟩ ⇒ ⟨Val v, s₁⟩", "⟨es, s₁⟩ [⇒] ⟨map Val vs @ Throw a · es′, s₂⟩"]
        "⟨e.M(es), s₀⟩ ⇒ ⟨Throw a, s₂⟩"
        "An argument throws.";
    Block: BigStep ["⟨e, (h₀, l₀(V := None))⟩ ⇒ ⟨e′, (h₁, l₁)⟩"]
        "⟨{V:T; e}, (h₀, l₀)⟩ ⇒ ⟨e′, (h₁, l₁(V := l₀ V))⟩"
        "The variable starts without a value, and an outer one comes back afterwards.";
    Seq: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Val v, s₁⟩", "⟨e₂, s₁⟩ ⇒ ⟨e′, s₂⟩"]
        "⟨e₁; e₂, s₀⟩ ⇒ ⟨e′, s₂⟩"
        "One after the other.";
    SeqThrow: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨e₁; e₂, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The first statement throws.";
    CondT: BigStep ["⟨e, s₀⟩ ⇒ ⟨true, s₁⟩", "⟨e₁, s₁⟩ ⇒ ⟨e′, s₂⟩"]
        "⟨if (e) e₁ else e₂, s₀⟩ ⇒ ⟨e′, s₂⟩"
        "The first branch.";
    CondF: BigStep ["⟨e, s₀⟩ ⇒ ⟨false, s₁⟩", "⟨e₂, s₁⟩ ⇒ ⟨e′, s₂⟩"]
        "⟨if (e) e₁ else e₂, s₀⟩ ⇒ ⟨e′, s₂⟩"
        "The second branch.";
    CondThrow: BigStep ["⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨if (e) e₁ else e₂, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The condition throws.";
    WhileF: BigStep ["⟨b, s₀⟩ ⇒ ⟨false, s₁⟩"]
        "⟨while (b) c, s₀⟩ ⇒ ⟨unit, s₁⟩"
        "The loop ends.";
    WhileT: BigStep ["⟨b, s₀⟩ ⇒ ⟨true, s₁⟩", "⟨c, s₁⟩ ⇒ ⟨Val v, s₂⟩", "⟨while (b) c, s₂⟩ ⇒ ⟨e′, s₃⟩"]
        "⟨while (b) c, s₀⟩ ⇒ ⟨e′, s₃⟩"
        "One round, then the loop again.";
    WhileCondThrow: BigStep ["⟨b, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨while (b) c, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "The condition throws.";
    WhileBodyThrow: BigStep ["⟨b, s₀⟩ ⇒ ⟨true, s₁⟩", "⟨c, s₁⟩ ⇒ ⟨Throw a, s₂⟩"]
        "⟨while (b) c, s₀⟩ ⇒ ⟨Throw a, s₂⟩"
        "The body throws.";
    Throw: BigStep ["⟨e, s₀⟩ ⇒ ⟨addr a, s₁⟩"]
        "⟨throw e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "Throws an object.";
    ThrowNull: BigStep ["⟨e, s₀⟩ ⇒ ⟨null, s₁⟩"]
        "⟨throw e, s₀⟩ ⇒ ⟨THROW NullPointerException, s₁⟩"
        "What is thrown is `null`.";
    ThrowThrow: BigStep ["⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨throw e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "What is to be thrown throws.";
    Try: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Val v, s₁⟩"]
        "⟨try e₁ catch (C V) e₂, s₀⟩ ⇒ ⟨Val v, s₁⟩"
        "No exception.";
    TryCatch: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Throw a, (h₁, l₁)⟩", "h₁ a = ⌊(D, fs)⌋", "P ⊢ D ⪯* C", "⟨e₂, (h₁, l₁(V ↦ Addr a))⟩ ⇒ ⟨e′, (h₂, l₂)⟩"]
        "⟨try e₁ catch (C V) e₂, s₀⟩ ⇒ ⟨e′, (h₂, l₂(V := l₁ V))⟩"
        "The handler takes an exception of a subclass.";
    TryThrow: BigStep ["⟨e₁, s₀⟩ ⇒ ⟨Throw a, s₁⟩", "hp s₁ a = ⌊(D, fs)⌋", "¬ P ⊢ D ⪯* C"]
        "⟨try e₁ catch (C V) e₂, s₀⟩ ⇒ ⟨Throw a, s₁⟩"
        "Any other exception goes on.";
    Nil: BigStep []
        "⟨[], s⟩ [⇒] ⟨[], s⟩"
        "No arguments.";
    Cons: BigStep ["⟨e, s₀⟩ ⇒ ⟨Val v, s₁⟩", "⟨es, s₁⟩ [⇒] ⟨es′, s₂⟩"]
        "⟨e · es, s₀⟩ [⇒] ⟨Val v · es′, s₂⟩"
        "Arguments go from left to right.";
    ConsThrow: BigStep ["⟨e, s₀⟩ ⇒ ⟨Throw a, s₁⟩"]
        "⟨e · es, s₀⟩ [⇒] ⟨Throw a · es, s₁⟩"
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
        "The object has shrunk to `null`.";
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
}
