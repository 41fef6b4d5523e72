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

section Forms
variable {α β K : Type} [CommRing K]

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

def formOf (y : Row K) : Form K := y.map fun x => ([x.1], x.2)

theorem eval_formOf (y : Row K) (v) : eval (formOf y) [v] = dot y v := by
  simp only [eval, formOf, sum_map, dot]; exact sum_congr fun _ _ => by grind [product]

def scale (c : K) (F : Form K) : Form K := F.map fun x => (x.1, c * x.2)

theorem eval_scale (c : K) (F vs) : eval (scale c F) vs = c * eval F vs := by
  simp only [eval, scale, sum_map, mul_sum]; exact sum_congr fun _ _ => by grind

/-- A combination of forms. -/
def combine (y : Row K) (F : Nat → Form K) : Form K := y.flatMap fun x => scale x.2 (F x.1)

theorem eval_combine (y : Row K) (F vs) : eval (combine y F) vs = dot y fun q => eval (F q) vs := by
  simp only [dot, ← eval_scale]; simp only [eval, combine, sum_flatMap]

/-- The tensor product of the rows `X q`. -/
def tensor (X : Nat → Row K) : List Nat → Form K
  | [] => [([], 1)]
  | q :: qs => (X q).flatMap fun x => (tensor X qs).map fun y => (x.1 :: y.1, x.2 * y.2)

theorem eval_tensor (X : Nat → Row K) (qs : List Nat) : ∀ vs,
    eval (tensor X qs) vs = product qs (vs.map fun v q => dot (X q) v) := by
  induction qs with
  | nil => intro vs; cases vs <;> simp only [tensor, eval, sum, product, List.map] <;> grind
  | cons q qs ih =>
    intro vs
    simp only [tensor, eval, sum_flatMap, sum_map]
    cases vs with
    | nil => exact sum_zero fun _ _ => sum_zero fun _ _ => by grind [product]
    | cons v vs =>
      simp only [List.map, product]
      rw [← ih, CommRing.mul_comm, dot, mul_sum]
      refine sum_congr fun x _ => ?_
      rw [CommRing.mul_comm, eval, mul_sum]
      exact sum_congr fun _ _ => by grind

/-- A form, after each of its vectors has gone through `X`. -/
def through (X : Nat → Row K) (F : Form K) : Form K := F.flatMap fun x => scale x.2 (tensor X x.1)

theorem eval_through (X : Nat → Row K) (F vs) :
    eval (through X F) vs = eval F (vs.map fun v q => dot (X q) v) := by
  rw [eval, through, sum_flatMap]
  exact sum_congr fun x _ => by rw [← eval_tensor, ← eval_scale, eval]

/-- One term, with given vectors to the left and to the right of a hole. -/
def fixTerm (right : List (Nat → K)) : List (Nat → K) → List Nat → K → Nat × K
  | _, [], _ => (0, 0)
  | [], q :: qs, w => (q, w * product qs right)
  | v :: left, q :: qs, w => fixTerm right left qs (w * v q)

def fix (left right : List (Nat → K)) (F : Form K) : Row K := F.map fun x => fixTerm right left x.1 x.2

theorem dot_fix (left right : List (Nat → K)) (F v) : dot (fix left right F) v = eval F (left ++ v :: right) := by
  rw [dot, fix, sum_map]
  refine sum_congr fun ⟨qs, w⟩ member => ?_
  clear member
  induction left generalizing qs w with
  | nil => cases qs <;> simp only [fixTerm, product, List.nil_append] <;> grind
  | cons u left ih => cases qs <;> simp only [fixTerm, product, List.cons_append] <;> grind

noncomputable def same (a : List Nat) : List Nat → Bool :=
  a.rec (fun b => b.rec true fun _ _ _ => false) fun p _ ih b => b.rec false fun q b _ => (Nat.beq p q).rec false (ih b)

theorem eq_of_same : ∀ {a b}, same a b = true → a = b
  | [], [], _ => rfl
  | [], _ :: _, h | _ :: _, [], h => nomatch h
  | p :: a, q :: b, h => by
    change (Nat.beq p q).rec false (same a b) = true at h
    cases e : Nat.beq p q <;> simp only [e] at h
    · contradiction
    · rw [Nat.eq_of_beq_eq_true e, eq_of_same h]

/-- Adds a term to a form, and merges it with a like one. The kernel is quickest on plain recursors. -/
noncomputable def insert (qs : List Nat) (w : K) (F : Form K) : Form K :=
  F.rec [(qs, w)] fun x rest ih => (same qs x.1).rec (x :: ih) ((qs, w + x.2) :: rest)

theorem eval_insert (qs) (w : K) (F vs) : eval (insert qs w F) vs = w * product qs vs + eval F vs := by
  induction F with
  | nil => rfl
  | cons x F ih =>
    change eval ((same qs x.1).rec (x :: insert qs w F) ((qs, w + x.2) :: F)) vs = _
    cases e : same qs x.1 <;> simp only [eval, sum] at * <;> grind [eq_of_same]

/-- `F − G`, with like terms merged. -/
noncomputable def difference (F G : Form K) : Form K :=
  (F ++ scale (-1) G).rec [] fun x _ ih => insert x.1 x.2 ih

theorem eval_difference (F G : Form K) (vs) : eval (difference F G) vs = eval F vs - eval G vs := by
  have merged (H : Form K) : eval (H.rec [] fun x _ ih => insert x.1 x.2 ih) vs = eval H vs := by
    induction H with
    | nil => rfl
    | cons x H ih => exact (eval_insert ..).trans (by rw [ih]; rfl)
  have := eval_scale (-1) G vs
  rw [difference, merged]; simp only [eval, sum_append] at *; grind

end Forms

noncomputable def equal (F G : Form Rat) : Bool := (difference F G).all fun x => x.2.num == 0

theorem eval_equal {F G} (h : equal F G = true) (vs) : eval F vs = eval G vs := by
  have : eval (difference F G) vs = 0 := sum_zero fun x hx => by
    have := List.all_eq_true.1 h x hx; simp_all
  grind [eval_difference]

def into (A : TreeAutomaton) (symbol q : Nat) : Form Rat := if q < A.states then entry A.transitions symbol q else []

theorem runs_node (A : TreeAutomaton) (f ts) : A.runs (.node f ts) = fun q => eval (into A f q) (ts.map A.runs) := by
  funext q; rw [TreeAutomaton.runs]; simp only [into]; split <;> rfl

theorem weight_eq (A : TreeAutomaton) (t) : A.weight t = dot A.final (A.runs t) := rfl

/-! ### Simulations

If a matrix `X` commutes with every symbol, then it takes the runs of `C` to those of `A`. -/

def column (A : TreeAutomaton) (X : List (Row Rat)) (q : Nat) : Row Rat := if q < A.states then X.getD q [] else []

noncomputable def simulates (C A : TreeAutomaton) (X : List (Row Rat)) : Bool :=
  equal (formOf C.final) (through (column A X) (formOf A.final)) &&
  (List.range (max C.transitions.length A.transitions.length)).all fun f => (List.range A.states).all fun q =>
    equal (combine (column A X q) (into C f)) (through (column A X) (into A f q))

theorem into_missing {A : TreeAutomaton} {f} (h : A.transitions.length ≤ f) : into A f = fun _ => [] := by
  funext q; simp [into, entry, h]

theorem runs_simulated {C A X} (h : simulates C A X = true) : ∀ t, A.runs t = fun q => dot (column A X q) (C.runs t)
  | .node f ts => by
    have children : ts.map A.runs = (ts.map C.runs).map fun v q => dot (column A X q) v := by
      rw [List.map_map]; exact List.map_congr_left fun t _ => runs_simulated h t
    funext q
    simp only [runs_node, children, ← eval_through, ← eval_combine]
    simp only [simulates, Bool.and_eq_true, List.all_eq_true, List.mem_range] at h
    by_cases hq : q < A.states
    · by_cases hf : f < max C.transitions.length A.transitions.length
      · exact (eval_equal (h.2 f hf q hq) _).symm
      · rw [into_missing (A := A) (by omega), into_missing (A := C) (by omega), eval_combine]
        exact (sum_zero fun _ _ => Rat.mul_zero _).symm
    · simp [into, column, hq, through, combine]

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

def Modulus.residue (m : Modulus) (w : Rat) : Int := w.num * m.inverse w.den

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
  rw [unit, residue]; simp only [Rat.intCast_add, Rat.intCast_mul]; grind

def Modulus.reduce {α : Type} (m : Modulus) (F : List (α × Rat)) : List (α × Int) := F.map fun x => (x.1, m.residue x.2)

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
  simp only [runs_node, eval, Modulus.reduce, sum_map]
  refine Is.sum fun x hx => (Modulus.is ?_).mul (children.product _)
  simp only [Modulus.fits, Bool.and_eq_true, List.all_eq_true] at h
  simp only [into, entry, List.getD_eq_getElem?_getD] at hx
  cases row : A.transitions[f]? with
  | none => simp [row] at hx
  | some r =>
    cases form : r[q]? with
    | none => simp [row, form] at hx
    | some F => exact h.2 r (List.mem_of_getElem? row) F (List.mem_of_getElem? form) x (by simp_all)

theorem weight_modulo {m : Modulus} {A t u} (h : m.fits A = true) (root : ∀ q, Is m.p (A.runs t q) (u q)) :
    Is m.p (A.weight t) (dot (m.reduce A.final) u) := by
  simp only [Modulus.fits, Bool.and_eq_true, List.all_eq_true] at h
  simp only [weight_eq, dot, Modulus.reduce, sum_map]
  exact Is.sum fun x hx => (Modulus.is (h.1.2 x hx)).mul (root _)

/-! ### Trees with shared parts

A certificate lists nodes, each a symbol above earlier nodes. It gives each node's vector of
residues as one number, with 32 bits to a state. -/

abbrev Nodes := List (Nat × List Nat)

def digit (v q : Nat) : Nat := Nat.land (Nat.shiftRight v (Nat.mul 32 q)) 0xffffffff

def vector (n : Nat) (V : List Nat) (i q : Nat) : Int := bif Nat.blt q n then Int.ofNat (digit (V.getD i 0) q) else 0

/-- Node `i` as a tree, if the first argument is larger than `i`. -/
def tree (nodes : Nodes) : Nat → Nat → Tree
  | 0, _ => .node 0 []
  | depth + 1, i => .node (nodes.getD i (0, [])).1 ((nodes.getD i (0, [])).2.map (tree nodes depth))

def reaches (m : Modulus) (A : TreeAutomaton) (nodes : Nodes) (V : List Nat) : Bool :=
  m.fits A && (List.range nodes.length).all fun i =>
    (nodes.getD i (0, [])).2.all (· < i) && (List.range A.states).all fun q =>
      (eval (m.reduce (into A (nodes.getD i (0, [])).1 q)) ((nodes.getD i (0, [])).2.map (vector A.states V))
        - vector A.states V i q) % m.p == 0

theorem reached {m A nodes V} (h : reaches m A nodes V = true) : ∀ depth, ∀ i < depth, i < nodes.length →
    ∀ q, Is m.p (A.runs (tree nodes depth i) q) (vector A.states V i q) := by
  simp only [reaches, Bool.and_eq_true, List.all_eq_true, List.mem_range, decide_eq_true_eq, beq_iff_eq] at h
  intro depth
  induction depth with
  | zero => intros; omega
  | succ depth ih =>
    intro i hi hl q
    have ⟨earlier, values⟩ := h.2 i hl
    by_cases hq : q < A.states
    · refine (runs_modulo h.1 ?_ _ q).shift (Int.dvd_of_emod_eq_zero (values q hq))
      rw [List.map_map]
      exact Are.map fun j hj => ih j (by grind) (by grind)
    · have : Nat.blt q A.states = false := by simpa [← Bool.not_eq_true] using hq
      simp only [tree, runs_node, into, hq, vector, this]; exact Is.int 0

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

theorem sum_single (v : Nat → Rat) (s n) : sum (List.range n) (fun q => if q = s then v q else 0) = if s < n then v s else 0 := by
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
    cases t; simp only [runs_node, into]; split <;> rfl⟩

/-- A context is an earlier one whose hole is filled by a symbol, with nodes around a new hole. -/
structure Step where
  parent : Nat
  symbol : Nat
  left : List Nat
  right : List Nat

def rowOf (n : Nat) (W : List Nat) (j : Nat) : Row Int := (List.range n).map fun q => (q, Int.ofNat (digit (W.getD j 0) q))

noncomputable def congruent (p : Nat) (y z : Row Int) : Bool := (difference (formOf y) (formOf z)).all fun x => x.2 % p == 0

theorem dot_congruent {p y z} (h : congruent p y z = true) (u) : (p : Int) ∣ dot y u - dot z u := by
  rw [← eval_formOf, ← eval_formOf, ← eval_difference]
  simp only [congruent, List.all_eq_true, beq_iff_eq] at h
  generalize difference (formOf y) (formOf z) = F at h
  induction F with
  | nil => exact Int.dvd_zero _
  | cons x F ih =>
    exact Int.dvd_add (Int.dvd_mul_of_dvd_left (Int.dvd_of_emod_eq_zero (h x (by simp)))) (ih fun y hy => h y (by simp [hy]))

/-- `W` has the vector of each context. Context 0 is the hole alone. -/
noncomputable def observes (m : Modulus) (M : TreeAutomaton) (V : List Nat) (steps : List Step) (W : List Nat) : Bool :=
  (List.range M.states).all fun
    | 0 => congruent m.p (m.reduce M.final) (rowOf M.states W 0)
    | j + 1 =>
      let s := steps.getD j ⟨0, 0, [], []⟩
      s.parent ≤ j && (s.left ++ s.right).all (· < M.states) && congruent m.p
        (fix (s.left.map (vector M.states V)) (s.right.map (vector M.states V))
          (combine (rowOf M.states W s.parent) fun q => m.reduce (into M s.symbol q)))
        (rowOf M.states W (j + 1))

theorem observed {m : Modulus} {M D : TreeAutomaton} {V steps W} {T : Nat → Tree} (fits : m.fits M = true)
    (trees : ∀ i < M.states, ∀ q, Is m.p (M.runs (T i) q) (vector M.states V i q))
    (h : observes m M V steps W = true) (same : ∀ t, D.weight t = M.weight t) (j) : j < M.states →
    ∃ y : Row Rat, ∀ t u, (∀ q, Is m.p (M.runs t q) (u q)) → Is m.p (dot y (D.runs t)) (dot (rowOf M.states W j) u) := by
  induction j using Nat.strongRecOn with | _ j ih =>
  intro hj
  have step := List.all_eq_true.1 h j (List.mem_range.2 hj)
  match j with
  | 0 => exact ⟨D.final, fun t u root => by
      rw [← weight_eq, same]; exact (weight_modulo fits root).shift (dot_congruent step u)⟩
  | j + 1 =>
    simp only [Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true, List.mem_append] at step
    generalize steps.getD j ⟨0, 0, [], []⟩ = s at step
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

/-- The inner product of the first `n` digits of two numbers. -/
noncomputable def inner (v w n : Nat) : Nat := n.rec 0 fun q s => Nat.add s (Nat.mul (digit v q) (digit w q))

theorem inner_eq (v w n) : (inner v w n : Int) = sum (List.range n) fun q => (digit v q : Int) * digit w q := by
  induction n with
  | zero => rfl
  | succ n ih => rw [sum_range_succ, ← ih]; rfl

/-- `H` has the Hankel block, a tree at a time, and `Y` the rows of its inverse. -/
noncomputable def inverts (p r : Nat) (V W H Y : List Nat) : Bool :=
  (List.range r).all fun i => (List.range r).all fun j =>
    inner (W.getD i 0) (V.getD j 0) r % p == digit (H.getD j 0) i &&
    inner (Y.getD i 0) (H.getD j 0) r % p == if i = j then 1 else 0

theorem Is.of_mod {p x} {a b : Nat} (h : Is p x a) (e : a % p = b) : Is p x b :=
  h.shift ⟨(a / p : Nat), by have := Nat.mod_add_div a p; rw [e] at this; rw [← Int.natCast_mul]; omega⟩

theorem least {m M nodes V steps W H Y} (r : reaches m M nodes V = true) (count : nodes.length = M.states)
    (o : observes m M V steps W = true) (inverse : inverts m.p M.states V W H Y = true)
    (D : TreeAutomaton) (same : ∀ t, D.weight t = M.weight t) : M.states ≤ D.states := by
  have fits := (Bool.and_eq_true_iff.1 r).1
  have hp : 1 < m.p := by simp only [Modulus.fits, Bool.and_eq_true, Nat.blt_eq] at fits; exact fits.1.1
  let T := tree nodes M.states
  have trees i (hi : i < M.states) := reached r M.states i hi (by omega)
  simp only [inverts, Bool.and_eq_true, List.all_eq_true, List.mem_range, beq_iff_eq] at inverse
  have ⟨y, block⟩ := Classical.skolem.1 fun i => show ∃ y : Row Rat, i < M.states → ∀ j < M.states,
      Is m.p (dot y (D.runs (T j))) (digit (H.getD j 0) i) by
    by_cases hi : i < M.states
    · have ⟨y, hy⟩ := observed fits trees o same i hi
      refine ⟨y, fun _ j hj => Is.of_mod ?_ (inverse i hi j hj).1⟩
      refine cast (congrArg _ ?_) (hy _ _ (trees j hj))
      rw [inner_eq, dot, rowOf, sum_map]
      exact sum_congr fun q hq => by simp [vector, Nat.blt_eq.mpr (List.mem_range.1 hq)]
    · exact ⟨[], fun h => absurd h hi⟩
  have ⟨P, hP⟩ := Classical.skolem.1 fun i =>
    Linear.sum (List.range M.states) (fun k => ((digit (Y.getD i 0) k : Int) : Rat)) fun k => Linear.dot D (y k)
  have := order_le hp M.states (List.range D.states) P (fun j => D.runs (T j)) fun i hi j hj => by
    rw [← hP i (T j)]
    have entry := Is.sum (l := List.range M.states) fun k hk =>
      (Is.int (digit (Y.getD i 0) k)).mul (block k (List.mem_range.1 hk) j hj)
    rw [← inner_eq] at entry
    simpa [apply_ite] using entry.of_mod (inverse i hi j hj).2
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
  by_cases hq : q < A.states <;> cases h : A.initial[q]? <;> simp [into, onTrees, entry, WordAutomaton.runs, hq, h]

theorem into_letter (A a q) :
    into (onTrees A) (a + 1) q = formOf (if q < A.states then entry A.transitions a q else []) := by
  by_cases hq : q < A.states <;> simp only [into, onTrees, entry, hq, List.getD_eq_getElem?_getD]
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
    simp only [runs_node, into_letter, eval, formOf, sum_map, List.map, product]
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

end Checker
