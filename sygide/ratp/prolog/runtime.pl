:- module(ratp, [parse/2, parse/3, solve/1, print_dag/1, dag_path/3, op(700, xfx, #)]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- dynamic label/2, made_of/2, widest/1, production/4, definition/1, start_features/2.


% ---- What to ask

%! parse(+Symbol, ?Words): prints a reading. Unbound words are generated, the fewest first.
parse(Symbol, Words) :-
    parse(Symbol, Words, Dag),
    atomic_list_concat(Words, ',', Title),
    format("[~w]~n~n", [Title]),
    print_dag(Dag),
    nl.

%! parse(+Symbol, ?Words, ?Dag): true once for each reading.
parse(Name, Given, Dag) :-
    symbol(Name, Symbol),
    ( is_list(Given) -> true ; sentence_length(Symbol, 0, 1, Length), length(Given, Length) ),
    maplist(as_word, Given, Words),
    way(Symbol, Words, Item, Parts),
    copy_term(Item, Found-Waiting),
    unify_with_occurs_check(Dag, Found),
    \+ ( clause(start_features(Symbol, _), _), \+ start_features(Symbol, Dag) ),
    resume(Waiting),
    wake,
    maplist(derivation([edge(Symbol, Words, Item)]), Parts).

%! solve(+Goals): the grammar's predicates, = and #. The path X.a.b is written X/a/b.
solve(Goals) :- start, asked(Goals), wake.

asked(Goal) :- var(Goal), !, instantiation_error(Goal).
asked((First, Second)) :- !, asked(First), asked(Second).
asked(Left = Right) :- !, equal(Left, Right).
asked(Left # Right) :- !, differ(Left, Right).
asked(Goal) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    ( \+ clause(definition(Head), _) -> existence_error(ratp_predicate, Name/Arity) ; holds(Goal) ).

%! dag_path(+Dag, -Labels, -Atom): each way to an atom.
dag_path(Dag, [], Dag) :- atom(Dag).
dag_path(Dag, [Label|Labels], Atom) :- arc(Dag, Label, Value), dag_path(Value, Labels, Atom).

%! print_dag(+Dag): the indented listing, where <1> marks what is shared.
print_dag(Dag) :- atom(Dag), !, writeln(Dag).
print_dag(Dag) :- \+ \+ ( mark(Dag), print_arcs(Dag, 0, tags(0)) ).

symbol(Name, Symbol) :-
    downcase_atom(Name, Lower),
    (   made_of(Name, _) -> Symbol = Name
    ;   findall(Each, ( made_of(Each, _), downcase_atom(Each, Lower) ), [Symbol]) -> true
    ;   existence_error(ratp_symbol, Name)
    ).

as_word(Given, Word) :- ( var(Given) -> Word = Given ; atom_string(Word, Given) ).


% ---- DAGs
%
% A DAG is a variable, an atom, or b(Value, Left, Right). A label's code leads to its value: 0 turns left,
% and 1 right. All codes have one length, so that an arc exists just when its own b/3 does.

value(Term, Value) :- nonvar(Term), Term = Owner/Label, !,
    value(Owner, Dag),
    ( label(Label, Code) -> slot(Code, Dag, Value) ; existence_error(ratp_label, Label) ).
value(Term, Value) :- ( number(Term) -> atom_string(Value, Term) ; Value = Term ).

slot([], b(Value, _, _), Value).
slot([0|Code], b(_, Left, _), Value) :- slot(Code, Left, Value).
slot([1|Code], b(_, _, Right), Value) :- slot(Code, Right, Value).

arc(Dag, Label, Value) :- compound(Dag), label(Label, Code), filled(Code, Dag, Value).

filled([], b(Value, _, _), Value).
filled([Bit|Code], b(_, Left, Right), Value) :-
    ( Bit == 0 -> Next = Left ; Next = Right ),
    nonvar(Next),
    filled(Code, Next, Value).

% No label has the empty code, so a node's own place is free for node(Shared, Shown, Tag).
mark(Dag) :- \+ compound(Dag), !.
mark(b(Mark, _, _)) :- nonvar(Mark), !, Mark = node(true, _, _).
mark(Dag) :-
    Dag = b(node(_, Shown, _), _, _),
    each_arc(Dag, mark_arc),
    ( arc(Dag, _, Value), shown(Value) -> Shown = true ; Shown = false ).

mark_arc(_, Value) :- mark(Value).

each_arc(Dag, Goal) :- findall(Label, arc(Dag, Label, _), Labels), maplist(on_arc(Dag, Goal), Labels).

on_arc(Dag, Goal, Label) :- value(Dag/Label, Value), call(Goal, Label, Value).

shown(Value) :- nonvar(Value), ( atom(Value) -> true ; Value = b(node(_, true, _), _, _) ).

print_arcs(Dag, Indent, Tags) :- each_arc(Dag, print_arc(Indent, Tags)).

print_arc(_, _, _, Value) :- \+ shown(Value), !.
print_arc(Indent, Tags, Label, Value) :-
    tab(Indent), format("~w:~n", [Label]),
    Inner is Indent + 2,
    print_value(Value, Inner, Tags).

print_value(Atom, Indent, _) :- atom(Atom), !, tab(Indent), writeln(Atom).
print_value(b(node(_, _, Tag), _, _), Indent, _) :- nonvar(Tag), !, tab(Indent), format("<~d>~n", [Tag]).
print_value(Dag, Indent, Tags) :-
    Dag = b(node(Shared, _, Tag), _, _),
    (   Shared == true
    ->  Tags = tags(Last), Tag is Last + 1, setarg(1, Tags, Tag), print_value(Dag, Indent, Tags)
    ;   true
    ),
    print_arcs(Dag, Indent, Tags).


% ---- Goals
%
% Those that wait are kept in a list, not by freeze/2 and dif/2: they must run after the body that wakes
% them, and go into the table with their DAG.

equal(Left, Right) :- value(Left, A), value(Right, B), unify_with_occurs_check(A, B).

differ(Left, Right) :- value(Left, A), value(Right, B), constrain(differ(A, B)).

unless(Shared, Goal) :- constrain(unless(Shared, Goal)).

when_bound(Term, Goal) :- value(Term, Value), ( nonvar(Value) -> call(Goal) ; wait(when_bound(Value, Goal)) ).

holds(Call) :-
    Call =.. [Name|Terms],
    maplist(value, Terms, Values),
    Head =.. [Name|Values],
    b_getval(ratp_guard, Guard),
    call(Guard),
    settle,
    definition(Head).

start :- resume([]).

resume(Waiting) :- b_setval(ratp_waiting, Waiting), b_setval(ratp_guard, true).

wait(Goal) :- b_getval(ratp_waiting, Old), append(Old, [Goal], New), b_setval(ratp_waiting, New).

constrain(Goal) :- verdict(Goal, Verdict), ( Verdict == open -> wait(Goal) ; Verdict == true ).

settle :- b_getval(ratp_waiting, Old), undecided(Old, New), b_setval(ratp_waiting, New).

undecided([], []).
undecided([Goal|Goals], Kept) :-
    verdict(Goal, Verdict),
    ( Verdict == open -> Kept = [Goal|Rest] ; Verdict == true, Kept = Rest ),
    undecided(Goals, Rest).

wake :-
    settle,
    b_getval(ratp_waiting, Waiting),
    partition(is_woken, Waiting, Woken, Others),
    ( Woken == [] -> true ; b_setval(ratp_waiting, Others), maplist(call, Woken), wake ).

is_woken(when_bound(Value, _)) :- nonvar(Value).

verdict(when_bound(_, _), open).
verdict(differ(A, B), Verdict) :-
    ( A == B -> Verdict = false ; \+ unify_with_occurs_check(A, B) -> Verdict = true ; Verdict = open ).
verdict(unless(Shared, Goal), Verdict) :-
    (   \+ ( start, Goal, wake ) -> Verdict = true
    ;   \+ \+ entailed(Shared, Goal) -> Verdict = false
    ;   Verdict = open
    ).

% The goal holds with no new assumption. There may be no end of solutions that make one, so it gives up.
entailed(Shared, Goal) :-
    copy_term(Shared, Before),
    Guard = unchanged(Shared, Before, tries(0)),
    catch(( start, b_setval(ratp_guard, Guard), Goal, wake, Guard, still_waiting(Shared, []) ), enough, fail).

unchanged(Now, Before, _) :- Now =@= Before, !.
unchanged(_, _, Tries) :-
    Tries = tries(Old), New is Old + 1, nb_setarg(1, Tries, New),
    New > 1000,
    throw(enough).

% The goals that the DAG can still wake, directly or through one another.
still_waiting(Dag, Kept) :- b_getval(ratp_waiting, Waiting), alive(Waiting, Dag, Alive), once_each(Alive, Kept).

alive(Waiting, Reached, Alive) :-
    partition(may_wake(Reached), Waiting, Near, Far),
    ( Near == [] -> Alive = [] ; alive(Far, Reached-Near, Others), append(Near, Others, Alive) ).

may_wake(Reached, when_bound(Value, _)) :- touches(Reached, Value).
may_wake(Reached, unless(Shared, _)) :- touches(Reached, Shared).
may_wake(Reached, differ(A, B)) :- forall(member(Side, [A, B]), ( atom(Side) ; touches(Reached, Side) )).

touches(Reached, Term) :- \+ \+ ( term_variables(Term, Own), numbervars(Reached, 0, _), \+ maplist(var, Own) ).

% A frozen goal counts each time, since each may have several solutions.
once_each([], []).
once_each([Goal|Goals], [Goal|Kept]) :- exclude(repeats(Goal), Goals, Others), once_each(Others, Kept).

repeats(differ(A, B), Other) :- Other == differ(A, B).
repeats(unless(Shared, Goal), unless(Same, Other)) :- Shared == Same, Shared-Goal =@= Same-Other.


% ---- Parsing and generation
%
% The table holds each constituent once, so left recursion and empty rules end. Derivations are then read
% back from it.

:- table edge/3.
edge(Symbol, Words, Item) :- way(Symbol, Words, Item, _).

way(Symbol, Words, Dag-Waiting, Parts) :-
    production(Symbol, Dag, Words, Parts),
    wake,
    still_waiting(Dag, Waiting).

constituents(Right, Words, Parts) :- found(Right, Words, Parts, Waiting), resume(Waiting).

found([], [], [], []).
found([word(Word)|Right], [Word|Words], Parts, Waiting) :- found(Right, Words, Parts, Waiting).
found([Symbol-Dag|Right], Words, [edge(Symbol, Own, Item)|Parts], Waiting) :-
    append(Own, Rest, Words),
    may_start(Right, Rest),
    edge(Symbol, Own, Item),
    copy_term(Item, Found-First),
    unify_with_occurs_check(Dag, Found),
    append(First, Others, Waiting),
    found(Right, Rest, Parts, Others).

may_start([], []).
may_start([Next|_], Words) :- ( Next = word(Word) -> Words = [Word|_] ; true ).

derivation(Above, Edge) :-
    Edge = edge(Symbol, Words, Item),
    ( member(Other, Above), Other =@= Edge -> throw(error(ratp_cycle(Symbol, Words), _)) ; true ),
    way(Symbol, Words, Made, Parts),
    Made =@= Item,
    maplist(derivation([Edge|Above]), Parts).

% A constituent longer than the longest so far is made of shorter ones, so it cannot be very much longer.
sentence_length(_, Length, _, Length).
sentence_length(Symbol, Last, Longest, Length) :-
    ( below(Symbol, Each), length(Words, Last), edge(Each, Words, _) -> New is max(Last, 1) ; New = Longest ),
    widest(Widest),
    Last < New * Widest,
    Next is Last + 1,
    sentence_length(Symbol, Next, New, Length).

:- table below/2.
below(Symbol, Symbol).
below(Symbol, Inner) :- below(Symbol, Outer), made_of(Outer, Symbols), member(Inner, Symbols).

:- multifile prolog:error_message//1.
prolog:error_message(ratp_cycle(Symbol, Words)) -->
    ['~w is made from itself over ~w, in a cycle that never ends'-[Symbol, Words]].
