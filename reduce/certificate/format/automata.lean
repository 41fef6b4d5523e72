/-!
# Weighted automata, and a proof about some of them

This file needs core Lean 4 alone. It has three parts.

1. The definitions. Read these.
2. A checker for certificates, with the proof that it is sound. Lean checks this part, so you
   need not read it.
3. The automata, a certificate, and the theorem. Read the automata and the theorem.
-/

/-! ## 1. The definitions -/

/-- The sum of `f a` over the members `a` of a list. -/
def sum {α K : Type} [Lean.Grind.CommRing K] : List α → (α → K) → K
  | [], _ => 0
  | a :: l, f => f a + sum l f

/-- Entry `j` of row `i` of a table. It is empty if the table has no such entry. -/
def entry {α : Type} (table : List (List (List α))) (i j : Nat) : List α :=
  (table.getD i []).getD j []

/-- A weighted word automaton over the rationals. States and letters are numbered from 0. -/
structure WordAutomaton where
  states : Nat
  /-- The initial weight of each state. -/
  initial : List Rat
  /-- For each letter and each target, the sources of its transitions, with their weights. -/
  transitions : List (List (List (Nat × Rat)))
  /-- The states that have a final weight, with that weight. -/
  final : List (Nat × Rat)

/-- The total weight of the runs that end in state `q`, on a word that is written backwards. -/
def WordAutomaton.runs (A : WordAutomaton) : List Nat → Nat → Rat
  | [], q => if q < A.states then A.initial.getD q 0 else 0
  | letter :: before, q =>
    if q < A.states then sum (entry A.transitions letter q) fun (p, w) => w * A.runs before p else 0

/-- The weight of a word. -/
def WordAutomaton.weight (A : WordAutomaton) (word : List Nat) : Rat :=
  sum A.final fun (q, w) => w * A.runs word.reverse q

/-- A tree is a symbol, which is a number, above a list of trees. -/
inductive Tree where
  | node (symbol : Nat) (children : List Tree)

/-- A weighted tree automaton over the rationals. It reads a tree from the leaves up. -/
structure TreeAutomaton where
  states : Nat
  /-- For each symbol and each target, the children's states in its transitions, with their weights. -/
  transitions : List (List (List (List Nat × Rat)))
  /-- The states that have a final weight, with that weight. -/
  final : List (Nat × Rat)

/-- `product [q₁, …, qₖ] [v₁, …, vₖ]` is `v₁ q₁ * … * vₖ qₖ`. It is 0 if the lengths differ. -/
def product {K : Type} [Lean.Grind.CommRing K] : List Nat → List (Nat → K) → K
  | [], [] => 1
  | q :: qs, v :: vs => v q * product qs vs
  | _, _ => 0

/-- The total weight of the runs on a tree that have state `q` at its root. -/
def TreeAutomaton.runs (A : TreeAutomaton) : Tree → Nat → Rat
  | .node symbol children => fun q =>
    if q < A.states then sum (entry A.transitions symbol q) fun (qs, w) => w * product qs (children.map A.runs) else 0

/-- The weight of a tree. -/
def TreeAutomaton.weight (A : TreeAutomaton) (tree : Tree) : Rat :=
  sum A.final fun (q, w) => w * A.runs tree q

/-! ## 2. The checker -/

namespace Checker
open Lean.Grind (CommRing)

/-! ### Lists

Lean's kernel runs a plain recursor about ten times as fast as a definition by pattern
matching. So the checker has its own twins of a few functions on lists. -/

noncomputable section
variable {α β : Type}

def walk (d : α) (l : List α) : Nat → α := l.rec (fun _ => d) fun a _ ih i => i.rec a fun k _ => ih k

/-- The kernel remembers its results, so the index is evaluated first. -/
def nth (l : List α) (i : Nat) (d : α) : α := i.rec (walk d l 0) fun k _ => walk d l k.succ

@[simp] theorem nth_eq (l : List α) (i d) : nth l i d = l.getD i d := by
  have : nth l i d = walk d l i := by cases i <;> rfl
  rw [this]; clear this
  induction l generalizing i with
  | nil => rfl
  | cons a l ih => cases i with
    | zero => rfl
    | succ k => exact ih k

def below (n : Nat) (f : Nat → Bool) : Bool := n.rec true fun k ih => (f k).rec false ih

theorem below_iff {n f} : below n f = true ↔ ∀ i < n, f i = true := by
  induction n with
  | zero => exact ⟨fun _ _ h => absurd h (Nat.not_lt_zero _), fun _ => rfl⟩
  | succ n ih =>
    change (f n).rec false (below n f) = true ↔ _
    cases h : f n <;> simp only [ih] <;> grind

def map (f : α → β) (l : List α) : List β := l.rec [] fun a _ ih => f a :: ih

@[simp] theorem map_eq (f : α → β) (l) : map f l = l.map f := by
  induction l with
  | nil => rfl
  | cons a l ih => exact congrArg _ ih

def flatMap (f : α → List β) (l : List α) : List β := l.rec [] fun a _ ih => (f a).rec ih fun b _ rest => b :: rest

@[simp] theorem flatMap_eq (f : α → List β) (l) : flatMap f l = l.flatMap f := by
  induction l with
  | nil => rfl
  | cons a l ih =>
    change (f a).rec (flatMap f l) (fun b _ rest => b :: rest) = f a ++ l.flatMap f
    induction f a <;> simp_all

/-! ### Forms -/

section Forms
variable {K : Type} [CommRing K]

theorem sum_congr {l : List α} {f g : α → K} (h : ∀ a ∈ l, f a = g a) : sum l f = sum l g := by
  induction l <;> simp_all [sum]

theorem sum_zero {l : List α} {f : α → K} (h : ∀ a ∈ l, f a = 0) : sum l f = 0 := by
  induction l <;> grind [sum]

theorem sum_append (l m : List α) (f : α → K) : sum (l ++ m) f = sum l f + sum m f := by
  induction l <;> grind [sum]

theorem sum_map (l : List α) (g : α → β) (f : β → K) : sum (l.map g) f = sum l fun a => f (g a) := by
  induction l <;> simp_all [sum]

theorem sum_flatMap (l : List α) (g : α → List β) (f : β → K) :
    sum (l.flatMap g) f = sum l fun a => sum (g a) f := by
  induction l <;> simp_all [sum, sum_append]

theorem sum_linear (l : List α) (c : K) (f g : α → K) :
    sum l (fun a => f a + c * g a) = sum l f + c * sum l g := by
  induction l <;> grind [sum]

theorem mul_sum (l : List α) (c : K) (f : α → K) : c * sum l f = sum l fun a => c * f a := by
  induction l <;> grind [sum]

/-- A form is a multilinear function of some vectors, as a list of its terms. -/
abbrev Form (K : Type) := List (List Nat × K)

/-- A row is a linear function of one vector. -/
abbrev Row (K : Type) := List (Nat × K)

def eval (F : Form K) (vs : List (Nat → K)) : K := sum F fun x => x.2 * product x.1 vs

def dot (y : Row K) (v : Nat → K) : K := sum y fun x => x.2 * v x.1

def formOf (y : Row K) : Form K := map (fun x => ([x.1], x.2)) y

theorem eval_formOf (y : Row K) (v) : eval (formOf y) [v] = dot y v := by
  simp only [eval, formOf, map_eq, sum_map, dot]; exact sum_congr fun _ _ => by grind [product]

def scale (c : K) (F : Form K) : Form K := map (fun x => (x.1, c * x.2)) F

theorem eval_scale (c : K) (F vs) : eval (scale c F) vs = c * eval F vs := by
  simp only [eval, scale, map_eq, sum_map, mul_sum]; exact sum_congr fun _ _ => by grind

/-- A combination of forms. -/
def combine (y : Row K) (F : Nat → Form K) : Form K := flatMap (fun x => scale x.2 (F x.1)) y

theorem eval_combine (y : Row K) (F vs) : eval (combine y F) vs = dot y fun q => eval (F q) vs := by
  simp only [dot, ← eval_scale]; simp only [eval, combine, flatMap_eq, sum_flatMap]

/-- The tensor product of the rows `X q`, times a number. -/
def tensor (X : Nat → Row K) (qs : List Nat) : K → Form K :=
  qs.rec (fun c => [([], c)]) fun q _ ih c => flatMap (fun x => map (fun y => (x.1 :: y.1, y.2)) (ih (c * x.2))) (X q)

theorem eval_tensor (X : Nat → Row K) (qs : List Nat) : ∀ c vs,
    eval (tensor X qs c) vs = c * product qs (vs.map fun v q => dot (X q) v) := by
  induction qs with
  | nil => intro c vs; cases vs <;> simp only [tensor, eval, sum, product, List.map] <;> grind
  | cons q qs ih =>
    intro c vs
    change eval (flatMap (fun x => map (fun y => (x.1 :: y.1, y.2)) (tensor X qs (c * x.2))) (X q)) vs = _
    simp only [eval, flatMap_eq, map_eq, sum_flatMap, sum_map]
    cases vs with
    | nil => exact (sum_zero fun _ _ => sum_zero fun _ _ => by grind [product]).trans (by grind [product])
    | cons v vs =>
      simp only [List.map, product]
      have term (x : Nat × K) : (sum (tensor X qs (c * x.2)) fun y => y.2 * (v x.1 * product y.1 vs)) =
          c * product qs (vs.map fun v q => dot (X q) v) * (x.2 * v x.1) := by
        rw [sum_congr (g := fun y => v x.1 * (y.2 * product y.1 vs)) fun _ _ => by grind, ← mul_sum, ← eval, ih]; grind
      rw [sum_congr fun x _ => term x, ← mul_sum, ← dot]; grind

/-- A form, after each of its vectors has gone through `X`. -/
def through (X : Nat → Row K) (F : Form K) : Form K := flatMap (fun x => tensor X x.1 x.2) F

theorem eval_through (X : Nat → Row K) (F vs) :
    eval (through X F) vs = eval F (vs.map fun v q => dot (X q) v) := by
  rw [eval, through, flatMap_eq, sum_flatMap]
  exact sum_congr fun x _ => eval_tensor X x.1 x.2 vs

/-- One term, with given vectors to the left and to the right of a hole. -/
def fixTerm (right : List (Nat → K)) : List (Nat → K) → List Nat → K → Nat × K
  | _, [], _ => (0, 0)
  | [], q :: qs, w => (q, w * product qs right)
  | v :: left, q :: qs, w => fixTerm right left qs (w * v q)

def fix (left right : List (Nat → K)) (F : Form K) : Row K := map (fun x => fixTerm right left x.1 x.2) F

theorem dot_fix (left right : List (Nat → K)) (F v) : dot (fix left right F) v = eval F (left ++ v :: right) := by
  rw [dot, fix, map_eq, sum_map]
  refine sum_congr fun ⟨qs, w⟩ member => ?_
  clear member
  induction left generalizing qs w with
  | nil => cases qs <;> simp only [fixTerm, product, List.nil_append] <;> grind
  | cons u left ih => cases qs <;> simp only [fixTerm, product, List.cons_append] <;> grind

def same (a : List Nat) : List Nat → Bool :=
  a.rec (fun b => b.rec true fun _ _ _ => false) fun p _ ih b => b.rec false fun q b _ => (Nat.beq p q).rec false (ih b)

theorem eq_of_same : ∀ {a b}, same a b = true → a = b
  | [], [], _ => rfl
  | [], _ :: _, h | _ :: _, [], h => nomatch h
  | p :: a, q :: b, h => by
    change (Nat.beq p q).rec false (same a b) = true at h
    cases e : Nat.beq p q <;> simp only [e] at h
    · contradiction
    · rw [Nat.eq_of_beq_eq_true e, eq_of_same h]

/-- Adds a term to a form, and merges it with a like one. -/
def insert (qs : List Nat) (w : K) (F : Form K) : Form K :=
  F.rec [(qs, w)] fun x rest ih => (same qs x.1).rec (x :: ih) ((qs, w + x.2) :: rest)

theorem eval_insert (qs) (w : K) (F vs) : eval (insert qs w F) vs = w * product qs vs + eval F vs := by
  induction F with
  | nil => rfl
  | cons x F ih =>
    change eval ((same qs x.1).rec (x :: insert qs w F) ((qs, w + x.2) :: F)) vs = _
    cases e : same qs x.1 <;> simp only [eval, sum] at * <;> grind [eq_of_same]

/-- A form with like terms merged. -/
def merged (F : Form K) : Form K := F.rec [] fun x _ ih => insert x.1 x.2 ih

theorem eval_merged (F : Form K) (vs) : eval (merged F) vs = eval F vs := by
  induction F with
  | nil => rfl
  | cons x F ih => exact (eval_insert x.1 x.2 (merged F) vs).trans (by rw [ih]; rfl)

end Forms

def difference (F G : Form Rat) : Form Rat := merged (flatMap id [F, map (fun x => (x.1, -x.2)) G])

def equal (F G : Form Rat) : Bool := (difference F G).rec true fun x _ ih => (Nat.beq x.2.num.natAbs 0).rec false ih

theorem eval_equal {F G} (h : equal F G = true) (vs) : eval F vs = eval G vs := by
  have zero : eval (difference F G) vs = 0 := by
    rw [equal] at h
    generalize difference F G = H at h
    induction H with
    | nil => rfl
    | cons x H ih =>
      cases e : Nat.beq x.2.num.natAbs 0 <;> simp only [e] at h
      · contradiction
      · have : x.2 = 0 := by simpa using e
        have := ih h
        simp only [eval, sum] at *; grind
  have negated : (sum G fun x => -x.2 * product x.1 vs) = -1 * eval G vs := by
    rw [eval, mul_sum]; exact sum_congr fun _ _ => by grind
  rw [difference, eval_merged] at zero
  simp only [eval, flatMap_eq, map_eq, sum_flatMap, sum, id, sum_map] at *; grind

def into (A : TreeAutomaton) (symbol q : Nat) : Form Rat :=
  bif Nat.blt q A.states then nth (nth A.transitions symbol []) q [] else []

theorem into_eq (A f q) : into A f q = if q < A.states then entry A.transitions f q else [] := by
  simp only [into, nth_eq, entry, Bool.cond_eq_ite, Nat.blt_eq]

theorem runs_node (A : TreeAutomaton) (f ts) : A.runs (.node f ts) = fun q => eval (into A f q) (ts.map A.runs) := by
  funext q; rw [TreeAutomaton.runs]; simp only [into_eq]; split <;> rfl

theorem weight_eq (A : TreeAutomaton) (t) : A.weight t = dot A.final (A.runs t) := rfl

/-! ### Simulations

If a matrix `X` commutes with every symbol, then it takes the runs of `C` to those of `A`. -/

def column (A : TreeAutomaton) (X : List (Row Rat)) (q : Nat) : Row Rat := bif Nat.blt q A.states then nth X q [] else []

def simulates (C A : TreeAutomaton) (X : List (Row Rat)) : Bool :=
  equal (formOf C.final) (through (column A X) (formOf A.final)) &&
  below (max C.transitions.length A.transitions.length) fun f => below A.states fun q =>
    equal (combine (column A X q) (into C f)) (through (column A X) (into A f q))

theorem into_missing {A : TreeAutomaton} {f} (h : A.transitions.length ≤ f) : into A f = fun _ => [] := by
  funext q; simp [into_eq, entry, h]

theorem runs_simulated {C A X} (h : simulates C A X = true) : ∀ t, A.runs t = fun q => dot (column A X q) (C.runs t)
  | .node f ts => by
    have children : ts.map A.runs = (ts.map C.runs).map fun v q => dot (column A X q) v := by
      rw [List.map_map]; exact List.map_congr_left fun t _ => runs_simulated h t
    funext q
    simp only [runs_node, children, ← eval_through, ← eval_combine]
    simp only [simulates, Bool.and_eq_true, below_iff] at h
    by_cases hq : q < A.states
    · by_cases hf : f < max C.transitions.length A.transitions.length
      · exact (eval_equal (h.2 f hf q hq) _).symm
      · rw [into_missing (A := A) (by omega), into_missing (A := C) (by omega), eval_combine]
        exact (sum_zero fun _ _ => Rat.mul_zero _).symm
    · simp [into_eq, column, hq, through, combine, Bool.cond_eq_ite]

theorem weight_simulated {C A X} (h : simulates C A X = true) (t) : C.weight t = A.weight t := by
  have final := eval_equal (Bool.and_eq_true_iff.1 h).1 [C.runs t]
  simpa only [weight_eq, eval_through, List.map, eval_formOf, runs_simulated h t] using final

theorem equivalent {C A B : TreeAutomaton} {X Y} (a : simulates C A X = true) (b : simulates C B Y = true) (t) :
    A.weight t = B.weight t := (weight_simulated a t).symm.trans (weight_simulated b t)

/-! ### Rationals modulo a number

The weights of trees can be huge, so the rest works modulo `p`. It need not be prime. -/

section Modulo
variable {p : Nat} {x y : Rat} {a b : Int}

/-- The rational `x` is `a` modulo `p`. -/
def Is (p : Nat) (x : Rat) (a : Int) : Prop := ∃ n e : Int, x * ((1 + p * e : Int) : Rat) = ((a + p * n : Int) : Rat)

theorem Is.int (a : Int) : Is p a a := ⟨0, 0, by simp⟩

theorem Is.add : Is p x a → Is p y b → Is p (x + y) (a + b)
  | ⟨n, e, h⟩, ⟨m, f, g⟩ => ⟨n + m + a * f + b * e + p * (n * f + m * e), e + f + p * e * f, by
    simp only [Rat.intCast_add, Rat.intCast_mul] at *; grind⟩

theorem Is.mul : Is p x a → Is p y b → Is p (x * y) (a * b)
  | ⟨n, e, h⟩, ⟨m, f, g⟩ => ⟨a * m + b * n + p * n * m, e + f + p * e * f, by
    simp only [Rat.intCast_add, Rat.intCast_mul] at *; grind⟩

theorem Is.shift : Is p x a → (p : Int) ∣ a - b → Is p x b
  | ⟨n, e, h⟩, ⟨k, g⟩ => ⟨n + k, e, by rw [h]; congr 1; grind⟩

theorem Is.unique : Is p x a → Is p x b → (p : Int) ∣ a - b
  | ⟨n, e, h⟩, ⟨m, f, g⟩ => by
    have : (a + p * n) * (1 + p * f) = (b + p * m) * (1 + p * e) :=
      Rat.intCast_inj.1 (by rw [Rat.intCast_mul, Rat.intCast_mul, ← h, ← g]; grind)
    exact ⟨m - n + b * e - a * f + p * (m * e - n * f), by grind⟩

theorem Is.ne_zero (hp : 1 < p) (h : Is p x 1) : x ≠ 0 := fun zero => by
  have divides : (p : Int) ∣ 1 - 0 := h.unique (by rw [zero]; exact Is.int 0)
  have := Int.le_of_dvd (by omega) divides; omega

theorem Is.inv (hp : 1 < p) (h : Is p x 1) : Is p x⁻¹ 1 :=
  have := h.ne_zero hp
  have ⟨n, e, g⟩ := h
  ⟨e, n, by grind⟩

theorem Is.sum {α : Type} {l : List α} {f : α → Rat} {g : α → Int} (h : ∀ a ∈ l, Is p (f a) (g a)) :
    Is p (sum l f) (sum l g) := by
  induction l with
  | nil => exact Is.int 0
  | cons a l ih => exact (h a (by simp)).add (ih fun b hb => h b (by simp [hb]))

end Modulo

/-- A modulus, with the inverses of the denominators. -/
structure Modulus where
  p : Nat
  inverses : List (Nat × Nat)

def Modulus.inverse (m : Modulus) (d : Nat) : Nat := (m.inverses.lookup d).getD 1

def Modulus.residue (m : Modulus) (w : Rat) : Int := Int.mul w.num (Int.ofNat (m.inverse w.den))

def Modulus.takes (m : Modulus) (w : Rat) : Bool := w.den * m.inverse w.den % m.p == 1

theorem Modulus.is {m : Modulus} {w} (h : m.takes w = true) : Is m.p w (m.residue w) := by
  refine ⟨0, (w.den * m.inverse w.den / m.p : Nat), ?_⟩
  have unit : (1 + m.p * (w.den * m.inverse w.den / m.p : Nat) : Int) = w.den * m.inverse w.den := by
    have := Nat.mod_add_div (w.den * m.inverse w.den) m.p
    rw [beq_iff_eq.1 h] at this; exact_mod_cast this
  have whole : w * (w.den : Int) = w.num := by
    have := Rat.num_divInt_den w
    have : ((w.den : Int) : Rat) ≠ 0 := by simp [w.den_nz]
    grind [Rat.divInt_eq_div]
  rw [unit, residue]; simp only [Int.mul_def, Int.ofNat_eq_natCast, Rat.intCast_add, Rat.intCast_mul]; grind

def Modulus.reduce {α : Type} (m : Modulus) (F : List (α × Rat)) : List (α × Int) := map (fun x => (x.1, m.residue x.2)) F

def Modulus.fits (m : Modulus) (A : TreeAutomaton) : Bool :=
  Nat.blt 1 m.p && A.final.all (fun x => m.takes x.2) && A.transitions.all fun row => row.all fun F => F.all fun x => m.takes x.2

/-- Some vectors of rationals, and their residues. -/
inductive Are (p : Nat) : List (Nat → Rat) → List (Nat → Int) → Prop
  | nil : Are p [] []
  | cons {v u vs us} : (∀ q, Is p (v q) (u q)) → Are p vs us → Are p (v :: vs) (u :: us)

theorem Are.append {p vs us vs' us'} (h : Are p vs us) (g : Are p vs' us') : Are p (vs ++ vs') (us ++ us') := by
  induction h with
  | nil => exact g
  | cons first _ ih => exact .cons first ih

theorem Are.map {p} {l : List Nat} {v : Nat → Nat → Rat} {u : Nat → Nat → Int} (h : ∀ i ∈ l, ∀ q, Is p (v i q) (u i q)) :
    Are p (l.map v) (l.map u) := by
  induction l with
  | nil => exact .nil
  | cons a l ih => exact .cons (h a (by simp)) (ih fun b hb => h b (by simp [hb]))

theorem Are.product {p vs us} (h : Are p vs us) : ∀ qs, Is p (product qs vs) (product qs us) := by
  induction h with
  | nil => exact fun | [] => Is.int 1 | _ :: _ => Is.int 0
  | cons first _ ih => exact fun | [] => Is.int 0 | q :: qs => (first q).mul (ih qs)

theorem runs_modulo {m : Modulus} {A ts us} (h : m.fits A = true) (children : Are m.p (ts.map A.runs) us) (f q) :
    Is m.p (A.runs (.node f ts) q) (eval (m.reduce (into A f q)) us) := by
  simp only [runs_node, eval, Modulus.reduce, map_eq, sum_map]
  refine Is.sum fun x hx => (Modulus.is ?_).mul (children.product _)
  simp only [Modulus.fits, Bool.and_eq_true, List.all_eq_true] at h
  simp only [into_eq, entry, List.getD_eq_getElem?_getD] at hx
  cases row : A.transitions[f]? with
  | none => simp [row] at hx
  | some r =>
    cases form : r[q]? with
    | none => simp [row, form] at hx
    | some F => exact h.2 r (List.mem_of_getElem? row) F (List.mem_of_getElem? form) x (by simp_all)

theorem weight_modulo {m : Modulus} {A t u} (h : m.fits A = true) (root : ∀ q, Is m.p (A.runs t q) (u q)) :
    Is m.p (A.weight t) (dot (m.reduce A.final) u) := by
  simp only [Modulus.fits, Bool.and_eq_true, List.all_eq_true] at h
  simp only [weight_eq, dot, Modulus.reduce, map_eq, sum_map]
  exact Is.sum fun x hx => (Modulus.is (h.1.2 x hx)).mul (root _)

/-! ### Trees with shared parts

A certificate lists nodes, each a symbol above earlier nodes. It gives each node's vector of
residues as one number, with 32 bits to a state. -/

abbrev Nodes := List (Nat × List Nat)

def digit (v q : Nat) : Nat := Nat.land (Nat.shiftRight v (Nat.mul 32 q)) 0xffffffff

def vector (n : Nat) (V : List Nat) (i q : Nat) : Int := bif Nat.blt q n then Int.ofNat (digit (nth V i 0) q) else 0

/-- Node `i` as a tree, if the first argument is larger than `i`. -/
def tree (nodes : Nodes) : Nat → Nat → Tree
  | 0, _ => .node 0 []
  | depth + 1, i => .node (nth nodes i (0, [])).1 ((nth nodes i (0, [])).2.map (tree nodes depth))

def reaches (m : Modulus) (A : TreeAutomaton) (nodes : Nodes) (V : List Nat) : Bool :=
  m.fits A && below nodes.length fun i =>
    (nth nodes i (0, [])).2.all (· < i) && below A.states fun q =>
      Nat.beq (Int.emod (eval (m.reduce (into A (nth nodes i (0, [])).1 q)) ((nth nodes i (0, [])).2.map (vector A.states V)))
        (Int.ofNat m.p)).toNat (digit (nth V i 0) q)

theorem reached {m A nodes V} (h : reaches m A nodes V = true) : ∀ depth, ∀ i < depth, i < nodes.length →
    ∀ q, Is m.p (A.runs (tree nodes depth i) q) (vector A.states V i q) := by
  simp only [reaches, Bool.and_eq_true, List.all_eq_true, below_iff, decide_eq_true_eq, Nat.beq_eq] at h
  intro depth
  induction depth with
  | zero => intros; omega
  | succ depth ih =>
    intro i hi hl q
    have ⟨earlier, values⟩ := h.2 i hl
    by_cases hq : q < A.states
    · have positive : 1 < m.p := by have := h.1; simp only [Modulus.fits, Bool.and_eq_true, Nat.blt_eq] at this; exact this.1.1
      have residue (a : Int) : (m.p : Int) ∣ a - Int.ofNat (Int.emod a (Int.ofNat m.p)).toNat := by
        change (m.p : Int) ∣ a - ((a % m.p).toNat : Int)
        rw [Int.toNat_of_nonneg (Int.emod_nonneg a (by omega))]; exact Int.dvd_self_sub_emod
      rw [vector, Nat.blt_eq.mpr hq, cond_true, ← values q hq]
      refine (runs_modulo h.1 ?_ _ q).shift (residue _)
      rw [List.map_map]
      exact Are.map fun j hj => ih j (by grind) (by grind)
    · have : Nat.blt q A.states = false := by simpa [← Bool.not_eq_true] using hq
      simp only [tree, runs_node, into_eq, hq, vector, this]; exact Is.int 0

/-- The last node has different weights. -/
def separates (m : Modulus) (A B : TreeAutomaton) (nodes : Nodes) (V W : List Nat) : Bool :=
  reaches m A nodes V && reaches m B nodes W && Nat.blt 0 nodes.length &&
  (dot (m.reduce A.final) (vector A.states V (nodes.length - 1))
    - dot (m.reduce B.final) (vector B.states W (nodes.length - 1))) % m.p != 0

theorem different {m A B nodes V W} (h : separates m A B nodes V W = true) : ∃ t, A.weight t ≠ B.weight t := by
  simp only [separates, Bool.and_eq_true, Nat.blt_eq, bne_iff_ne] at h
  have ⟨⟨⟨a, b⟩, _⟩, apart⟩ := h
  have wa := weight_modulo (Bool.and_eq_true_iff.1 a).1 (reached a nodes.length (nodes.length - 1) (by omega) (by omega))
  have wb := weight_modulo (Bool.and_eq_true_iff.1 b).1 (reached b nodes.length (nodes.length - 1) (by omega) (by omega))
  exact ⟨_, fun e => apart (Int.emod_eq_zero_of_dvd (wa.unique (e ▸ wb)))⟩

/-! ### The lower bound

A block of the Hankel matrix factors through the states of any equivalent automaton. So if a
block of order `r` has an inverse modulo `p`, there are at least `r` states. -/

/-- A product through the states `qs` that is the identity of order `r`, modulo `p`. -/
theorem order_le {p} (hp : 1 < p) (r : Nat) : ∀ (qs : List Nat) (P Q : Nat → Nat → Rat),
    (∀ i < r, ∀ j < r, Is p (sum qs fun q => P i q * Q j q) (if i = j then 1 else 0)) → r ≤ qs.length := by
  induction r with
  | zero => intros; omega
  | succ r ih =>
    intro qs P Q h
    let G i j := sum qs fun q => P i q * Q j q
    have pivot : Is p (G r r) 1 := by simpa using h r (by omega) r (by omega)
    have pivot_ne := pivot.ne_zero hp
    have ⟨s, hs, ne⟩ : ∃ s ∈ qs, Q r s ≠ 0 := Classical.byContradiction fun none =>
      pivot_ne (sum_zero fun q hq => by grind)
    -- Clear the last column with the last row, and then the state `s` with the last column.
    let P' i q := P i q + -(G i r * (G r r)⁻¹) * P r q
    let Q' j q := Q j q + -(Q j s / Q r s) * Q r q
    have rows i j : (sum qs fun q => P' i q * Q j q) = G i j + -(G i r * (G r r)⁻¹) * G r j := by
      rw [← sum_linear]; exact sum_congr fun _ _ => by grind
    have both i j : (sum qs fun q => P' i q * Q' j q) =
        (sum qs fun q => P' i q * Q j q) + -(Q j s / Q r s) * sum qs fun q => P' i q * Q r q := by
      rw [← sum_linear]; exact sum_congr fun _ _ => by grind
    have ⟨left, right, split⟩ := List.append_of_mem hs
    have := ih (left ++ right) P' Q' fun i hi j hj => by
      have gone : Q' j s = 0 := by grind
      have : (sum (left ++ right) fun q => P' i q * Q' j q) = sum qs fun q => P' i q * Q' j q := by
        rw [split]; simp only [sum_append, sum, gone]; grind
      have value : (sum qs fun q => P' i q * Q' j q) = G i j + (-1 : Int) * (G i r * (G r r)⁻¹) * G r j := by
        rw [both, rows, rows]; simp only [Rat.intCast_neg, Rat.intCast_one]; grind
      rw [this, value]
      refine ((h i (by omega) j (by omega)).add (((Is.int (-1)).mul
        ((h i (by omega) r (by omega)).mul (pivot.inv hp))).mul (h r (by omega) j (by omega)))).shift ?_
      simp [Nat.ne_of_lt hi]
    simp only [split, List.length_append, List.length_cons] at *; omega

theorem sum_range_succ {K : Type} [CommRing K] (n) (f : Nat → K) : sum (List.range (n + 1)) f = sum (List.range n) f + f n := by
  simp only [List.range_succ, sum_append, sum]; grind

theorem sum_single {K : Type} [CommRing K] (v : Nat → K) (s n) :
    sum (List.range n) (fun q => if q = s then v q else 0) = if s < n then v s else 0 := by
  induction n with
  | zero => rfl
  | succ n ih => grind [sum_range_succ]

/-- A function of trees that is linear in the runs of `D`. -/
def Linear (D : TreeAutomaton) (g : Tree → Rat) : Prop :=
  ∃ y : Nat → Rat, ∀ t, g t = sum (List.range D.states) fun q => y q * D.runs t q

theorem Linear.sum {D} {α : Type} (l : List α) (c : α → Rat) {g : α → Tree → Rat} (h : ∀ a, Linear D (g a)) :
    Linear D fun t => sum l fun a => c a * g a t := by
  induction l with
  | nil => exact ⟨fun _ => 0, fun _ => (sum_zero fun _ _ => Rat.zero_mul _).symm⟩
  | cons a l ih =>
    have ⟨y, hy⟩ := ih
    have ⟨z, hz⟩ := h a
    refine ⟨fun q => y q + c a * z q, fun t => ?_⟩
    simp only [_root_.sum, hy, hz]
    rw [Rat.add_comm, ← sum_linear]; exact sum_congr fun _ _ => by grind

theorem Linear.dot (D) (y : Row Rat) : Linear D fun t => dot y (D.runs t) :=
  Linear.sum y _ fun (s, _) => ⟨fun q => if q = s then 1 else 0, fun t => by
    rw [sum_congr (g := fun q => if q = s then D.runs t q else 0) fun _ _ => by grind, sum_single]
    cases t; simp only [runs_node, into_eq]; split <;> rfl⟩

/-- A context is an earlier one whose hole is filled by a symbol, with nodes around a new hole. -/
structure Step where
  parent : Nat
  symbol : Nat
  left : List Nat
  right : List Nat

def rowOf (n : Nat) (W : List Nat) (j : Nat) : Row Int := (List.range n).map fun q => (q, Int.ofNat (digit (nth W j 0) q))

/-! Arithmetic on long numbers is nearly free in the kernel. So a vector is packed into one
number, in a base `B` so large that a combination of such vectors has no carries. -/

def pack (B : Nat) (f : Nat → Nat) (n : Nat) : Nat := n.rec 0 fun j ih => Nat.add ih (Nat.mul (f j) (Nat.pow B j))

def unpack (B v j : Nat) : Nat := Nat.mod (Nat.div v (Nat.pow B j)) B

def total (l : List α) (f : α → Nat) : Nat := l.rec 0 fun a _ ih => Nat.add (f a) ih

variable {B : Nat}

theorem pack_succ (f n) : pack B f (n + 1) = pack B f n + f n * B ^ n := rfl

theorem total_cons (a : α) (l f) : total (a :: l) f = f a + total l f := rfl

theorem total_eq (l : List α) (f) : (total l f : Int) = sum l fun a => (f a : Int) := by
  induction l with
  | nil => rfl
  | cons a l ih => rw [total_cons, Int.natCast_add, ih]; rfl

theorem pack_lt {f} (h : ∀ j, f j < B) (n) : pack B f n < B ^ n := by
  induction n with
  | zero => exact Nat.one_pos
  | succ n ih =>
    have := Nat.mul_le_mul_right (B ^ n) (Nat.succ_le_of_lt (h n))
    rw [pack_succ, Nat.pow_succ]; grind

theorem unpack_pack {f} (h : ∀ j, f j < B) (n) : ∀ j < n, unpack B (pack B f n) j = f j := by
  induction n with
  | zero => intros; omega
  | succ n ih =>
    intro j hj
    have positive : 0 < B ^ j := Nat.pow_pos (Nat.zero_lt_of_lt (h 0))
    change (pack B f n + f n * B ^ n) / B ^ j % B = _
    by_cases last : j = n
    · subst last
      rw [Nat.add_mul_div_right _ _ positive, Nat.div_eq_of_lt (pack_lt h j), Nat.zero_add, Nat.mod_eq_of_lt (h j)]
    · have ⟨k, e⟩ : ∃ k, n = k + 1 + j := ⟨n - 1 - j, by omega⟩
      have : f n * B ^ n = f n * B ^ k * B * B ^ j := by
        rw [show B ^ n = B ^ (k + 1 + j) by rw [e], Nat.pow_add, Nat.pow_succ]; grind
      rw [this, Nat.add_mul_div_right _ _ positive, Nat.add_mul_mod_self_right]
      exact ih j (by omega)

theorem pack_linear (c f g n) : pack B (fun j => c * f j + g j) n = c * pack B f n + pack B g n := by
  induction n with
  | zero => rfl
  | succ n ih => simp only [pack_succ, ih]; grind

theorem pack_unit (s n) : pack B (fun j => if j = s then 1 else 0) n = if s < n then B ^ s else 0 := by
  induction n with
  | zero => rfl
  | succ n ih => rw [pack_succ, ih]; grind

theorem unpack_total {l : List α} {c row : α → Nat} {f : α → Nat → Nat} {n} (room : 2 ^ 96 ≤ B) (short : l.length < 2 ^ 32)
    (small : ∀ a j, c a ≤ 2 ^ 32 ∧ f a j ≤ 2 ^ 32) (rows : ∀ a ∈ l, row a = pack B (f a) n) (j) (hj : j < n) :
    unpack B (total l fun a => Nat.mul (c a) (row a)) j = total l fun a => c a * f a j := by
  have packed : (total l fun a => Nat.mul (c a) (row a)) = pack B (fun j => total l fun a => c a * f a j) n := by
    clear short hj
    induction l with
    | nil => clear rows; induction n with
      | zero => rfl
      | succ n ih => rw [pack_succ, ← ih]; exact (Nat.zero_mul _).symm.trans (Nat.zero_add _).symm
    | cons a l ih =>
      simp only [total_cons, pack_linear]
      rw [ih fun b hb => rows b (by simp [hb]), rows a (by simp)]; rfl
  have bound j : (total l fun a => c a * f a j) ≤ l.length * (2 ^ 32 * 2 ^ 32) := by
    clear short rows packed
    induction l with
    | nil => exact Nat.zero_le _
    | cons a l ih =>
      have := Nat.mul_le_mul (small a j).1 (small a j).2
      rw [total_cons, List.length_cons]; omega
  rw [packed]
  exact unpack_pack (fun j => by have := bound j; omega) n j hj

theorem digit_le (v q) : digit v q ≤ 2 ^ 32 := Nat.le_trans Nat.and_le_right (by decide)

/-- Reports whether the `n` digits of a packed vector are those of `expected`, modulo `p`. -/
def unpacks (B p n : Nat) (expected : Nat → Nat) (v : Nat) : Bool :=
  let check v := below n fun j => Nat.beq (Nat.mod (unpack B v j) p) (expected j)
  v.rec (check 0) fun k _ => check k.succ

theorem unpacks_iff {p n expected v} : unpacks B p n expected v = true ↔ ∀ j < n, unpack B v j % p = expected j := by
  cases v <;> exact below_iff.trans (by simp only [Nat.beq_eq]; rfl)

def natural (p : Nat) (a : Int) : Nat := min (a % p).toNat (2 ^ 32)

/-- The row `y`, whose terms may repeat, is row `j` of `W` modulo `p`. -/
def congruent (B p n : Nat) (y : Row Int) (W : List Nat) (j : Nat) : Bool :=
  Nat.ble (2 ^ 96) B && Nat.blt 0 p && Nat.blt p (2 ^ 32) && Nat.blt y.length (2 ^ 32) && y.all (fun x => Nat.blt x.1 n) &&
  unpacks B p n (digit (nth W j 0)) (total y fun x => Nat.mul (natural p x.2) (Nat.pow B x.1))

theorem dvd_sum {p : Int} {l : List α} {f g : α → Int} (h : ∀ a ∈ l, p ∣ f a - g a) : p ∣ sum l f - sum l g := by
  induction l with
  | nil => exact Int.dvd_zero _
  | cons a l ih =>
    have := Int.dvd_add (h a (by simp)) (ih fun b hb => h b (by simp [hb]))
    simp only [sum]; rwa [show f a + sum l f - (g a + sum l g) = f a - g a + (sum l f - sum l g) by omega]

theorem dot_congruent {p n y W j} (h : congruent B p n y W j = true) (u) : (p : Int) ∣ dot y u - dot (rowOf n W j) u := by
  simp only [congruent, Bool.and_eq_true, Nat.ble_eq, Nat.blt_eq, List.all_eq_true, unpacks_iff] at h
  have ⟨⟨⟨⟨⟨room, positive⟩, small⟩, short⟩, inside⟩, digits⟩ := h
  let column q := total y fun x => natural p x.2 * if q = x.1 then 1 else 0
  have columns q (hq : q < n) : column q % p = digit (nth W j 0) q := by
    rw [← digits q hq, unpack_total (c := fun x : Nat × Int => natural p x.2) (row := fun x => Nat.pow B x.1)
      (f := fun x q => if q = x.1 then 1 else 0) room short
      (fun _ _ => ⟨Nat.min_le_right .., by split <;> decide⟩) (fun x hx => by simp [pack_unit, inside x hx]) q hq]
  have regrouped : (sum y fun x => (natural p x.2 : Int) * u x.1) = sum (List.range n) fun q => (column q : Int) * u q := by
    clear columns digits short h
    induction y with
    | nil => exact (sum_zero fun _ _ => Int.zero_mul _).symm
    | cons x y ih =>
      have single := sum_single u x.1 n
      simp only [inside x (by simp), if_true] at single
      rw [sum, ih fun z hz => inside z (by simp [hz]), ← single, Int.add_comm, ← sum_linear]
      exact sum_congr fun q _ => by simp only [column, total_cons]; split <;> grind
  have first : (p : Int) ∣ dot y u - sum y fun x => (natural p x.2 : Int) * u x.1 := dvd_sum fun x _ => by
    have lower := Int.emod_nonneg x.2 (b := p) (by omega)
    have upper := Int.emod_lt_of_pos x.2 (b := p) (by omega)
    have : (natural p x.2 : Int) = x.2 % p := by simp only [natural]; omega
    exact ⟨x.2 / p * u x.1, by rw [this, Int.emod_def]; grind⟩
  have second : (p : Int) ∣ (sum (List.range n) fun q => (column q : Int) * u q) - dot (rowOf n W j) u := by
    rw [dot, rowOf, sum_map]
    refine dvd_sum fun q hq => ⟨(column q : Int) / p * u q, ?_⟩
    simp only [← columns q (List.mem_range.1 hq), Int.ofNat_eq_natCast, Int.natCast_emod, Int.emod_def]; grind
  have := Int.dvd_add first second
  rwa [regrouped, show ∀ a b c : Int, a - b + (b - c) = a - c by omega] at this

/-- `W` has the vector of each context. Context 0 is the hole alone. -/
def observes (m : Modulus) (M : TreeAutomaton) (V : List Nat) (steps : List Step) (W : List Nat) : Bool :=
  below M.states fun
    | 0 => congruent (2 ^ 96) m.p M.states (m.reduce M.final) W 0
    | j + 1 =>
      let s := nth steps j ⟨0, 0, [], []⟩
      s.parent ≤ j && (s.left ++ s.right).all (· < M.states) && congruent (2 ^ 96) m.p M.states
        (fix (s.left.map (vector M.states V)) (s.right.map (vector M.states V))
          (combine (rowOf M.states W s.parent) fun q => m.reduce (into M s.symbol q)))
        W (j + 1)

theorem observed {m : Modulus} {M D : TreeAutomaton} {V steps W} {T : Nat → Tree} (fits : m.fits M = true)
    (trees : ∀ i < M.states, ∀ q, Is m.p (M.runs (T i) q) (vector M.states V i q))
    (h : observes m M V steps W = true) (same : ∀ t, D.weight t = M.weight t) (j) : j < M.states →
    ∃ y : Row Rat, ∀ t u, (∀ q, Is m.p (M.runs t q) (u q)) → Is m.p (dot y (D.runs t)) (dot (rowOf M.states W j) u) := by
  induction j using Nat.strongRecOn with | _ j ih =>
  intro hj
  have step := below_iff.1 h j hj
  match j with
  | 0 => exact ⟨D.final, fun t u root => by
      rw [← weight_eq, same]; exact (weight_modulo fits root).shift (dot_congruent step u)⟩
  | j + 1 =>
    simp only [Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true, List.mem_append] at step
    generalize nth steps j ⟨0, 0, [], []⟩ = s at step
    have ⟨y, hy⟩ := ih s.parent (by omega) (by omega)
    refine ⟨fix ((s.left.map T).map D.runs) ((s.right.map T).map D.runs) (combine y (into D s.symbol)), fun t u root => ?_⟩
    refine Is.shift ?_ (dot_congruent step.2 u)
    have children : Are m.p ((s.left.map T ++ t :: s.right.map T).map M.runs)
        (s.left.map (vector M.states V) ++ u :: s.right.map (vector M.states V)) := by
      simp only [List.map_append, List.map_cons, List.map_map]
      exact (Are.map fun i hi => trees i (step.1.2 i (.inl hi))).append
        (.cons root (Are.map fun i hi => trees i (step.1.2 i (.inr hi))))
    simpa only [dot_fix, eval_combine, runs_node, List.map_append, List.map_cons]
      using hy _ _ (runs_modulo fits children s.symbol)

/-- The product of two matrices of order `r` is `C` modulo `p`. The second is also given as packed `rows`. -/
def multiplies (B p r : Nat) (A : List Nat) (E : Nat → Nat → Nat) (rows : List Nat) (C : Nat → Nat → Nat) : Bool :=
  Nat.ble (2 ^ 96) B && Nat.blt r (2 ^ 32) && below r (fun k => Nat.beq (nth rows k 0) (pack B (E k) r)) &&
  below r fun i => unpacks B p r (C i) (total (List.range r) fun k => Nat.mul (digit (nth A i 0) k) (nth rows k 0))

theorem multiplied {p r A E rows C} (h : multiplies B p r A E rows C = true) (small : ∀ k j, E k j ≤ 2 ^ 32) (i) (hi : i < r) (j) (hj : j < r) :
    (total (List.range r) fun k => digit (nth A i 0) k * E k j) % p = C i j := by
  simp only [multiplies, Bool.and_eq_true, Nat.blt_eq, Nat.ble_eq, below_iff, Nat.beq_eq, unpacks_iff] at h
  rw [← h.2 i hi j hj, unpack_total (f := E) h.1.1.1 (by simpa using h.1.1.2) (fun k j => ⟨digit_le .., small k j⟩)
    (fun k hk => h.1.2 k (List.mem_range.1 hk)) j hj]

/-- `H` has the rows of the Hankel block, one for each context, and `G` those of its inverse. -/
def inverts (p r : Nat) (V W H G packedV packedH : List Nat) : Bool :=
  multiplies (2 ^ 96) p r W (fun q j => digit (nth V j 0) q) packedV (fun i => digit (nth H i 0)) &&
  multiplies (2 ^ 96) p r G (fun k => digit (nth H k 0)) packedH fun i j => bif Nat.beq i j then 1 else 0

theorem Is.of_mod {p x} {a b : Nat} (h : Is p x a) (e : a % p = b) : Is p x b :=
  h.shift ⟨(a / p : Nat), by have := Nat.mod_add_div a p; rw [e] at this; rw [← Int.natCast_mul]; omega⟩

theorem least {m M nodes V steps W H G packedV packedH} (r : reaches m M nodes V = true) (count : nodes.length = M.states)
    (o : observes m M V steps W = true) (inverse : inverts m.p M.states V W H G packedV packedH = true)
    (D : TreeAutomaton) (same : ∀ t, D.weight t = M.weight t) : M.states ≤ D.states := by
  have fits := (Bool.and_eq_true_iff.1 r).1
  have hp : 1 < m.p := by simp only [Modulus.fits, Bool.and_eq_true, Nat.blt_eq] at fits; exact fits.1.1
  let T := tree nodes M.states
  have trees i (hi : i < M.states) := reached r M.states i hi (by omega)
  simp only [inverts, Bool.and_eq_true] at inverse
  have ⟨y, block⟩ := Classical.skolem.1 fun i => show ∃ y : Row Rat, i < M.states → ∀ j < M.states,
      Is m.p (dot y (D.runs (T j))) (digit (nth H i 0) j) by
    by_cases hi : i < M.states
    · have ⟨y, hy⟩ := observed fits trees o same i hi
      refine ⟨y, fun _ j hj => Is.of_mod ?_ (multiplied inverse.1 (fun _ _ => digit_le ..) i hi j hj)⟩
      refine cast (congrArg _ ?_) (hy _ _ (trees j hj))
      rw [total_eq, dot, rowOf, sum_map]
      exact sum_congr fun q hq => by simp [vector, Nat.blt_eq.mpr (List.mem_range.1 hq)]
    · exact ⟨[], fun h => absurd h hi⟩
  have ⟨P, hP⟩ := Classical.skolem.1 fun i =>
    Linear.sum (List.range M.states) (fun k => ((digit (nth G i 0) k : Int) : Rat)) fun k => Linear.dot D (y k)
  have := order_le hp M.states (List.range D.states) P (fun j => D.runs (T j)) fun i hi j hj => by
    rw [← hP i (T j)]
    have entry := Is.sum (l := List.range M.states) fun k hk =>
      (Is.int (digit (nth G i 0) k)).mul (block k (List.mem_range.1 hk) j hj)
    simp only [← Int.natCast_mul, ← total_eq] at entry
    simpa [apply_ite, Bool.cond_eq_ite] using entry.of_mod (multiplied inverse.2 (fun _ _ => digit_le ..) i hi j hj)
  simpa using this

/-! ### Words as trees

A word is a chain of unary symbols above the leaf 0. Letter `a` is the symbol `a + 1`. -/

def onTrees (A : WordAutomaton) : TreeAutomaton where
  states := A.states
  transitions := A.initial.map (fun w => [([], w)]) :: A.transitions.map fun row => row.map formOf
  final := A.final

def chain : List Nat → Tree
  | [] => .node 0 []
  | a :: before => .node (a + 1) [chain before]

theorem into_leaf (A q) : into (onTrees A) 0 q = [] ∧ A.runs [] q = 0 ∨ into (onTrees A) 0 q = [([], A.runs [] q)] := by
  by_cases hq : q < A.states <;> cases h : A.initial[q]? <;> simp [into_eq, onTrees, entry, WordAutomaton.runs, hq, h]

theorem into_letter (A a q) :
    into (onTrees A) (a + 1) q = formOf (if q < A.states then entry A.transitions a q else []) := by
  by_cases hq : q < A.states <;> simp only [into_eq, onTrees, entry, hq, List.getD_eq_getElem?_getD]
  · cases h : A.transitions[a]? with
    | none => simp [h, formOf]
    | some row => cases g : row[q]? <;> simp [h, g, formOf]
  · rfl

theorem runs_chain (A) (word : List Nat) : (onTrees A).runs (chain word) = A.runs word := by
  induction word with
  | nil =>
    funext q
    rcases into_leaf A q with h | h <;> simp only [chain, runs_node, h, eval, sum, List.map, product] <;> grind
  | cons a before ih =>
    funext q
    simp only [chain, runs_node, into_letter, List.map, eval_formOf, ih, WordAutomaton.runs]
    split <;> rfl

theorem chain_or_zero : ∀ t, (∃ word, t = chain word) ∨ ∀ A, (onTrees A).runs t = fun _ => 0
  | .node 0 [] => .inl ⟨[], rfl⟩
  | .node 0 (_ :: _) => .inr fun A => funext fun q => by
    rcases into_leaf A q with h | h <;> simp only [runs_node, h, eval, sum, List.map, product] <;> grind
  | .node (a + 1) [t] =>
    match chain_or_zero t with
    | .inl ⟨word, e⟩ => .inl ⟨a :: word, by rw [e, chain]⟩
    | .inr zero => .inr fun A => funext fun q => by
      simp only [runs_node, into_letter, List.map, eval_formOf, zero]
      exact sum_zero fun _ _ => Rat.mul_zero _
  | .node (a + 1) [] | .node (a + 1) (_ :: _ :: _) => .inr fun A => funext fun q => by
    simp only [runs_node, into_letter, eval, formOf, map_eq, sum_map, List.map, product]
    exact sum_zero fun _ _ => by grind

theorem on_words {A B : WordAutomaton} :
    (∀ t, (onTrees A).weight t = (onTrees B).weight t) ↔ ∀ word, A.weight word = B.weight word := by
  have weight (A : WordAutomaton) word : A.weight word = (onTrees A).weight (chain word.reverse) := by
    rw [weight_eq, runs_chain]; rfl
  refine ⟨fun h word => by rw [weight, weight, h], fun h t => ?_⟩
  rcases chain_or_zero t with ⟨word, rfl⟩ | zero
  · simpa [weight] using h word.reverse
  · simp only [weight_eq, zero, dot, Rat.mul_zero]
    rw [sum_zero fun _ _ => rfl, sum_zero fun _ _ => rfl]

theorem different_words {A B : WordAutomaton} (h : ∃ t, (onTrees A).weight t ≠ (onTrees B).weight t) :
    ∃ word, A.weight word ≠ B.weight word :=
  Classical.not_forall.1 fun same => h.elim fun t ne => ne (on_words.2 same t)

end
end Checker
